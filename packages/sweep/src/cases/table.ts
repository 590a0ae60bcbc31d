import { InputError } from '@superbasic/sparse-la';
import type { Options } from '@superbasic/sqp';
import { type MultistartOptions, splitStarts } from '../options.js';

/** Values for some of a model's parameters, by name: `rate`, or `price[2]` for an entry. */
export type Case = Readonly<Record<string, number>>;

const WARM_CHOICES = ['auto', 'always', 'never'] as const;

/** Options of a sweep. The solver's apply to each case, its `timeLimit` too. */
export interface SweepOptions
  extends Omit<Options, 'warmStart' | 'onIteration'>,
    MultistartOptions {
  /**
   * When a case starts from the optimum of the one before. With `auto`, only if it is a linear or a
   * convex quadratic program, where the start cannot change the optimum.
   */
  warm?: 'auto' | 'always' | 'never';
}

/** The cases by column. */
export interface CaseTable {
  readonly count: number;
  /** Each is a parameter, or an array of them whose entries all get the value. */
  readonly names: readonly string[];
  readonly columns: readonly ArrayLike<number>[];
}

/** Parts the sweep's own options, checked, from the solver's. */
export function splitSweep<Given extends SweepOptions>(given: Given) {
  const { starts, seed, rest: others } = splitStarts(given, 1);
  const { warm: _, ...rest } = others;
  const warm: SweepOptions['warm'] = given.warm ?? 'auto';
  if (!WARM_CHOICES.includes(warm))
    throw new InputError('options.warm', `is "${warm}", but must be "auto", "always" or "never"`);
  if (warm === 'always' && starts > 1)
    throw new InputError('options.warm', 'cannot be "always" with several starts');
  const misplaced = ['warmStart', 'start', 'onIteration'].find((key) => key in rest);
  if (misplaced) throw new InputError(`options.${misplaced}`, 'is for one solve, not for a sweep');
  return { starts, seed, warm, rest };
}

export function tableOf(cases: readonly Case[]): CaseTable {
  if (!Array.isArray(cases))
    throw new InputError('cases', 'must be an array, as in [{ rate: 1 }, { rate: 2 }]');
  const names = Object.keys(cases[0] ?? {});
  const columns = names.map(() => new Float64Array(cases.length));
  for (const [k, each] of cases.entries()) {
    if (typeof each !== 'object' || each === null)
      throw new InputError('cases', 'must be an object of values by name', k);
    const extra = Object.keys(each).find((name) => !Object.hasOwn(cases[0], name));
    if (extra !== undefined) throw new InputError('cases', `has "${extra}", unlike the first`, k);
    names.forEach((name, c) => {
      if (typeof each[name] !== 'number')
        throw new InputError('cases', `has no number for "${name}"`, k);
      columns[c][k] = each[name];
    });
  }
  return { count: cases.length, names, columns };
}

/** The values of some cases, one case after another. */
export function valuesIn({ columns }: CaseTable, first: number, count: number): number[] {
  const values: number[] = [];
  for (let k = first; k < first + count; k++) for (const column of columns) values.push(column[k]);
  return values;
}
