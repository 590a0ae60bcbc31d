import { InputError } from '@superbasic/sparse-la';
import { checkKnownKeys } from './slips.js';
import type { Evaluation } from './statement.js';

type Bound = number | ArrayLike<number>;
/** A number, or a list of them. With `Later`, also a promise of one. */
export type Value<Later = never> = number | ArrayLike<number> | Later;

/**
 * lower <= value(x) <= upper, or value(x) = equals. If the value is a list, each of its entries is a
 * row, and each bound is one number for all or a list of its own.
 */
export interface Constraint<Vector = Float64Array, Later = never> {
  value(x: Vector): Value<Later>;
  /** An entry for each variable, or a list of those for a list of values. Without it, differences are used. */
  gradient?(x: Vector): ArrayLike<number> | readonly ArrayLike<number>[] | Later;
  readonly lower?: Bound;
  readonly upper?: Bound;
  readonly equals?: Bound;
  /** For messages. */
  readonly name?: string;
}

const KEYS = ['value', 'gradient', 'lower', 'upper', 'equals', 'name'];

const isList = (value: unknown): value is ArrayLike<unknown> =>
  typeof value === 'object' && typeof (value as ArrayLike<unknown> | null)?.length === 'number';

export const kindOf = (value: unknown): string =>
  value instanceof Promise ? 'a promise' : isList(value) ? 'an array' : typeof value;

export function checkConstraint(constraint: Constraint<never, unknown>, index: number): void {
  const refuse = (fault: string) => new InputError('constraints', fault, index);
  if (typeof constraint?.value !== 'function') throw refuse('must have a function as its value');
  checkKnownKeys(constraint, KEYS, index);
  const { lower, upper, equals } = constraint;
  if ((lower !== undefined || upper !== undefined) === (equals !== undefined))
    throw refuse('must have either equals, or lower and/or upper');
}

/** The rows that constraints make. How many each makes is learnt from its first value. */
export class ConstraintRows {
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  readonly rowNames: string[] = [];
  private readonly firstRows: number[] = [];
  /** -1 for a constraint whose value is a number. */
  private readonly lengths: number[] = [];

  add(constraint: Constraint<never, unknown>, value: unknown): void {
    const index = this.lengths.length;
    const {
      lower = -Infinity,
      upper = Infinity,
      equals,
      name = `constraints[${index}]`,
    } = constraint;
    const length = isList(value) ? value.length : -1;
    this.firstRows.push(this.rowLower.length);
    this.lengths.push(length);
    const refuse = (fault: string) => new InputError('constraints', fault, index);
    const entryOf = (bound: Bound, k: number) => {
      if (!isList(bound)) return bound;
      if (bound.length === length) return bound[k];
      throw refuse(
        `has ${bound.length} bounds, but returned ${length < 0 ? 'one number' : `${length} values`}`,
      );
    };
    for (let k = 0; k < (length < 0 ? 1 : length); k++) {
      const [low, high] = [
        entryOf(equals ?? lower ?? -Infinity, k),
        entryOf(equals ?? upper ?? Infinity, k),
      ];
      const areNumbers = typeof low === 'number' && typeof high === 'number';
      if (!areNumbers || !(low <= high && low < Infinity && high > -Infinity))
        throw refuse(
          `asks for a value from ${low} to ${high}${length < 0 ? '' : ` at place ${k}`}, which no number is`,
        );
      this.rowLower.push(low);
      this.rowUpper.push(high);
      this.rowNames.push(length < 0 ? name : `${name}[${k}]`);
    }
  }

  writeValue(index: number, value: unknown, out: Evaluation): void {
    const [first, length] = [this.firstRows[index], this.lengths[index]];
    if (length < 0 && typeof value === 'number') {
      out.constraints[first] = value;
      return;
    }
    const refuse = (fault: string) => new InputError('constraints', `returned ${fault}`, index);
    if (length < 0) throw refuse(`${kindOf(value)}, not a number`);
    if (!isList(value) || value.length !== length)
      throw refuse(
        `${isList(value) ? `${value.length} values` : kindOf(value)}, but ${length} values at the start`,
      );
    for (let k = 0; k < length; k++) {
      const entry = value[k];
      if (typeof entry !== 'number') throw refuse(`${kindOf(entry)} at place ${k}, not a number`);
      out.constraints[first + k] = entry;
    }
  }

  writeGradient(index: number, gradient: unknown, out: Evaluation): void {
    const [first, length] = [this.firstRows[index], this.lengths[index]];
    const n = out.gradient.length;
    const name = `constraints[${index}].gradient`;
    if (length < 0) {
      out.jacobian.set(gradientFrom(gradient, n, name), first * n);
      return;
    }
    if (!isList(gradient) || gradient.length !== length)
      throw new InputError(name, `must return a list for each of the ${length} values`);
    for (let k = 0; k < length; k++)
      out.jacobian.set(gradientFrom(gradient[k], n, name), (first + k) * n);
  }
}

export function gradientFrom(gradient: unknown, n: number, name: string): ArrayLike<number> {
  if (isList(gradient) && gradient.length === n) return gradient as ArrayLike<number>;
  const count = isList(gradient) ? gradient.length : 'no';
  throw new InputError(name, `returned ${count} entries, but there are ${n} variables`);
}
