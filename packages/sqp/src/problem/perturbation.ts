import { reals } from '@superbasic/sparse-la/internal';
import type { Random } from '../random.js';
import { clamp } from '../vectors.js';
import type { Box } from './structure.js';

/** Near points come first, to keep to the caller's start. */
const RADII = [0.1, 1, 0.01, 10, 1e-4, 100];

/**
 * A point near `centre`, strictly inside the bounds, for attempts numbered from 1. The first round
 * of radii only moves up, since logs and roots want positive arguments; the second only moves
 * down; later rounds go either way.
 */
export function perturbed(
  centre: ArrayLike<number>,
  box: Box,
  attempt: number,
  random: Random,
  sizes?: Float64Array,
): Float64Array {
  const radius = RADII[(attempt - 1) % RADII.length];
  const round = Math.floor((attempt - 1) / RADII.length);
  const upward = round === 0 ? 1 : round === 1 ? 0 : 0.5;
  return displaced(centre, box, radius, upward, random, sizes);
}

/** Moves each variable by up to `radius` times twice its size, or else 1 + |x|, upward with the given chance. */
export function displaced(
  centre: ArrayLike<number>,
  { n, lower, upper }: Box,
  radius: number,
  upward: number,
  random: Random,
  sizes?: Float64Array,
): Float64Array {
  const x = reals(n);
  for (let j = 0; j < n; j++) {
    const from = clamp(centre[j], lower[j], upper[j]);
    const up = from === lower[j] || (from < upper[j] && random() < upward);
    const room = up ? upper[j] - from : from - lower[j];
    const size = sizes ? 2 * sizes[j] : 1 + Math.abs(from);
    const distance = Math.min(radius * size, room) * (0.1 + 0.8 * random());
    x[j] = up ? from + distance : from - distance;
  }
  return x;
}

/** Moves a value inside its bounds, by a `share` of their size or of their range. */
export function pushed(value: number, lower: number, upper: number, share = 1e-2): number {
  const margin = (bound: number) =>
    Number.isFinite(bound) ? share * Math.min(Math.max(1, Math.abs(bound)), upper - lower) : 0;
  return clamp(value, lower + margin(lower), upper - margin(upper));
}
