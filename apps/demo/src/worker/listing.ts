import type { Listing } from '../protocol.js';

/** More names than this would hold the page up while they are copied to it. */
const MOST_LISTED = 200_000;
const INFINITE = 1e20;

export type Bound = number | ArrayLike<number> | undefined;

export const boundAt = (bound: Bound, k: number): number | undefined =>
  typeof bound === 'object' ? bound[k] : bound;

interface Columns {
  readonly nameOf: (k: number) => string;
  readonly values: ArrayLike<number>;
  readonly lower: Bound;
  readonly upper: Bound;
  readonly multipliers: ArrayLike<number>;
  readonly states: ArrayLike<number>;
}

export function listingOf({ nameOf, values, lower, upper, multipliers, states }: Columns): Listing {
  const listed = { length: Math.min(values.length, MOST_LISTED) };
  const bounds = (bound: Bound, absent: number) =>
    Float64Array.from(listed, (_, k) => {
      const value = boundAt(bound, k) ?? absent;
      return Math.abs(value) < INFINITE ? value : absent;
    });
  return {
    count: values.length,
    names: Array.from(listed, (_, k) => nameOf(k)),
    values: Float64Array.from(listed, (_, k) => values[k]),
    lower: bounds(lower, -Infinity),
    upper: bounds(upper, Infinity),
    multipliers: Float64Array.from(listed, (_, k) => multipliers[k]),
    states: Uint8Array.from(listed, (_, k) => states[k]),
  };
}
