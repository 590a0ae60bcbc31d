import { InputError } from '@superbasic/sparse-la';

/** What a batch may ask for. Past these it is refused. */
export const batchLimits = {
  starts: 100_000,
  seed: 2 ** 32 - 1,
  jobs: 1024,
  /** The cases or starts that are sent to a worker together. */
  chunk: 256,
} as const;

export const DEFAULT_STARTS = 20;

/** What a multistart takes besides the solver's options. Their `timeLimit` covers all the starts. */
export interface MultistartOptions {
  /** How many, with your own. By default 20, and in a sweep 1. */
  starts?: number;
  /** A whole number that picks the starts. By default 0. */
  seed?: number;
}

export function checkWhole(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most)
    return value;
  const shown = typeof value === 'string' ? `"${value.slice(0, 40)}"` : String(value);
  throw new InputError(name, `is ${shown}, but must be a whole number from ${least} to ${most}`);
}

/** Parts the multistart's own options, checked, from the solver's. */
export function splitStarts<Given extends MultistartOptions>(given: Given, usualStarts: number) {
  if (typeof given !== 'object' || given === null)
    throw new InputError('options', 'must be an object');
  const { starts = usualStarts, seed = 0, ...rest } = given;
  return {
    starts: checkWhole('options.starts', starts, 1, batchLimits.starts),
    seed: checkWhole('options.seed', seed, 0, batchLimits.seed),
    rest,
  };
}
