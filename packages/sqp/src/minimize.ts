import { InputError } from '@superbasic/sparse-la';
import { checkLength, checkVector } from '@superbasic/sparse-la/internal';
import { answerAtOnce } from './driver/callbacks.js';
import type { Options } from './options.js';
import type { Evaluation } from './problem/statement.js';
import type { Result } from './result.js';

/** lower <= value(x) <= upper, or value(x) = equals. */
export interface Constraint {
  value(x: Float64Array): number;
  /** An entry for each variable. Without it, differences are used. */
  gradient?(x: Float64Array): ArrayLike<number>;
  readonly lower?: number;
  readonly upper?: number;
  readonly equals?: number;
  /** For messages. */
  readonly name?: string;
}

/** A problem given as plain functions. Each gets its own copy of x, to keep or change. */
export interface Minimization {
  readonly start: ArrayLike<number>;
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  objective(x: Float64Array): number;
  /** An entry for each variable. Without it, differences are used. */
  gradient?(x: Float64Array): ArrayLike<number>;
  /** Find a maximum instead. */
  readonly maximize?: boolean;
  readonly constraints?: readonly Constraint[];
  readonly variableNames?: readonly string[];
}

/**
 * Finds a local minimum of a function of a few, or a few hundred, variables. It is `solve` with a
 * dense Jacobian.
 * @throws InputError if the problem or an option is malformed, or a function returns no number.
 */
export function minimize(problem: Minimization, options: Options = {}): Result {
  const { start, lower, upper, maximize, constraints = [], variableNames } = problem;
  checkKeys(problem, PROBLEM_KEYS);
  checkVector('start', start);
  checkLength('constraints', constraints);
  checkFunction('objective', problem.objective);
  constraints.forEach(checkConstraint);
  const n = start.length;

  function evaluate(x: Float64Array, out: Evaluation, derivatives: boolean): void {
    out.objective = numberFrom(problem.objective(x.slice()));
    if (derivatives && problem.gradient)
      out.gradient.set(gradientFrom(problem.gradient(x.slice()), n));
    for (let i = 0; i < constraints.length; i++) {
      const constraint = constraints[i];
      out.constraints[i] = numberFrom(constraint.value(x.slice()), i);
      if (derivatives && constraint.gradient)
        out.jacobian.set(gradientFrom(constraint.gradient(x.slice()), n, i), i * n);
    }
  }

  const rowLower = constraints.map((row) => row.equals ?? row.lower ?? -Infinity);
  const rowUpper = constraints.map((row) => row.equals ?? row.upper ?? Infinity);
  const rowNames = constraints.map((row, i) => row.name ?? `constraints[${i}]`);
  return answerAtOnce(
    { start, lower, upper, maximize, rowLower, rowUpper, evaluate, variableNames, rowNames },
    options,
    {},
  );
}

const PROBLEM_KEYS = [
  'start',
  'lower',
  'upper',
  'objective',
  'gradient',
  'maximize',
  'constraints',
  'variableNames',
];
const CONSTRAINT_KEYS = ['value', 'gradient', 'lower', 'upper', 'equals', 'name'];

/** A misspelt key would silently change the problem. */
function checkKeys(given: object, known: readonly string[], row?: number): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const fault = `has the key "${unknown}", which is none of ${known.join(', ')}`;
  throw new InputError(row === undefined ? 'problem' : 'constraints', fault, row);
}

function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw new InputError(name, 'must be a function');
}

function checkConstraint(constraint: Constraint, index: number): void {
  const refuse = (fault: string) => new InputError('constraints', fault, index);
  if (typeof constraint?.value !== 'function') throw refuse('must have a function as its value');
  checkKeys(constraint, CONSTRAINT_KEYS, index);
  const { lower, upper, equals } = constraint;
  const ranged = lower !== undefined || upper !== undefined;
  if (ranged === (equals !== undefined))
    throw refuse('must have either equals, or lower and/or upper');
  const low = equals ?? lower ?? -Infinity;
  const high = equals ?? upper ?? Infinity;
  if (
    typeof low !== 'number' ||
    typeof high !== 'number' ||
    !(low <= high && low < Infinity && high > -Infinity)
  ) {
    throw refuse(`asks for a value from ${low} to ${high}, which no number is`);
  }
}

function numberFrom(value: unknown, row?: number): number {
  if (typeof value === 'number') return value;
  const fault = `returned ${value instanceof Promise ? 'a promise' : typeof value}, not a number`;
  throw new InputError(row === undefined ? 'objective' : 'constraints', fault, row);
}

function gradientFrom(gradient: ArrayLike<number>, n: number, row?: number): ArrayLike<number> {
  if (gradient?.length === n) return gradient;
  const name = row === undefined ? 'gradient' : `constraints[${row}].gradient`;
  throw new InputError(
    name,
    `returned ${gradient?.length ?? 'no'} entries, but there are ${n} variables`,
  );
}
