import { InputError } from '@superbasic/sparse-la';
import { checkVector } from '@superbasic/sparse-la/internal';
import { checkObject } from './arguments.js';
import { describe } from './expression.js';
import { type Constraint, Variable } from './items.js';
import { firstIndex, isList, type Nested } from './lists.js';

/** A number, or values by index: an array if they begin at index 0, and otherwise an object. */
export type Values = number | { readonly [index: number]: Values };

/** A start for some variables by name, or for all in the order of `x`. */
export type Start = Readonly<Record<string, Values>> | ArrayLike<number>;

export function valuesOf(declared: Nested<Variable>, x: ArrayLike<number>): Values {
  if (declared instanceof Variable) return x[declared.index];
  const values = declared.map((entry) => valuesOf(entry, x));
  // JSON would fill the missing entries with null.
  return firstIndex(values) === 0 ? values : { ...values };
}

/** `base`, with the values that `given` has in their places. */
export function startFrom(
  given: Start,
  base: number[],
  variables: ReadonlyMap<string, Nested<Variable>>,
): number[] {
  const argument = 'options.start';
  checkObject(given, argument);
  // A variable may be called `length`.
  if (Array.isArray(given) || ArrayBuffer.isView(given)) {
    const list = given as ArrayLike<number>;
    checkVector(argument, list, base.length);
    return Array.from(list);
  }
  const set = (declared: Nested<Variable> | undefined, value: unknown, place: string): void => {
    if (declared === undefined) throw new InputError(place, 'is not a variable of this model');
    if (Array.isArray(declared) && typeof value === 'object' && value !== null) {
      const first = isList(value) ? firstIndex(declared) - firstIndex(value) : 0;
      if (isList(value) && value.length + first !== declared.length) {
        const count = declared.length - firstIndex(declared);
        throw new InputError(place, `has length ${value.length}, but there are ${count} entries`);
      }
      for (const [key, entry] of Object.entries(value)) {
        set(declared[Number(key) + first], entry, `${place}[${key}]`);
      }
    } else if (typeof value !== 'number' || !Number.isFinite(value)) {
      throw new InputError(place, `is ${describe(value)}, not a finite number`);
    } else if (declared instanceof Variable) {
      base[declared.index] = value;
    } else {
      for (const entry of Object.values(declared)) set(entry, value, place);
    }
  };
  for (const [name, value] of Object.entries(given)) {
    set(variables.get(name), value, `${argument}.${name}`);
  }
  return base;
}

/** Finds constraints by name, among those that a model has by now. */
export class ConstraintIndex {
  private readonly byName = new Map<string, Constraint[]>();
  private count = 0;

  constructor(private readonly constraints: readonly Constraint[]) {}

  one(name: string): Constraint | undefined {
    const { byName, constraints } = this;
    for (; this.count < constraints.length; this.count++) {
      const constraint = constraints[this.count];
      const namesakes = byName.get(constraint.name);
      if (namesakes) namesakes.push(constraint);
      else byName.set(constraint.name, [constraint]);
    }
    const found = byName.get(name) ?? [];
    if (found.length > 1) throw new InputError(describe(name), `names ${found.length} constraints`);
    return found[0];
  }

  /** Those whose names are `name` and one or more indices. */
  under(name: string): Constraint[] {
    return this.constraints.filter((constraint) => constraint.name.startsWith(`${name}[`));
  }
}
