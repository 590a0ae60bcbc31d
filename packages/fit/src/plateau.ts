import { clamp, dot } from '@superbasic/sqp/internal';
import type { Loss } from './loss.js';
import type { Residuals } from './residuals.js';
import { columnNorms, norm } from './vectors.js';

/** A move has no effect if it changes the residuals by less than this share of them. */
const IDLE = 1e-6;
/** It clearly has one from this share on. */
const FELT = 1e-3;
/** The multiples of an idle parameter at which its effect is looked for. */
const PROBES = [0.5, 0.1, 10, 0.01, 1e-4, 0];
const MOST_PROBED = 10;

/** A parameter that has no effect where it is, and a point at which it has one. */
export interface Plateau {
  readonly parameter: number;
  readonly edge: Float64Array;
}

/**
 * No test of derivatives can tell a minimum from a place where a term has died away. A parameter
 * that has no effect anywhere, or only together with another, makes no plateau.
 */
export function plateauAt(residuals: Residuals, loss: Loss, x: Float64Array): Plateau | undefined {
  const { start, lower, upper } = residuals;
  const values = residuals.at(x);
  const norms = columnNorms(residuals.jacobianAt(x));
  const size = Math.sqrt(loss.total(values));
  if (isExact(residuals, size, norms, x)) return undefined;

  const moved = (j: number, to: number) => x.slice().fill(clamp(to, lower[j], upper[j]), j, j + 1);
  const effectOf = (p: Float64Array) =>
    norm(residuals.at(p).map((value, i) => value - values[i])) / size;
  const reaches = reachesAt(residuals, x);
  const idle = freeAt(residuals, x)
    .filter((j) => norms[j] * reaches[j] <= IDLE * size)
    .slice(0, MOST_PROBED)
    // A slope of zero alone may be a smooth minimum, which rises on both sides.
    .filter((j) =>
      [-0.1, 0.1].some((share) => effectOf(moved(j, x[j] + share * reaches[j])) <= IDLE),
    );
  if (idle.length === 0) return undefined;

  const restarted = x.map((value, j) => (idle.includes(j) ? start[j] : value));
  const probes = [
    ...PROBES.flatMap((share) => idle.map((j) => ({ parameter: j, edge: moved(j, share * x[j]) }))),
    { parameter: idle[0], edge: restarted },
  ];
  const plateau = probes.find(({ edge }) => {
    const effect = effectOf(edge);
    return effect > FELT && effect < Infinity;
  });
  residuals.remember(x, values);
  return plateau;
}

export function freeAt({ lower, upper }: Residuals, x: Float64Array): number[] {
  return [...x.keys()].filter((j) => lower[j] < x[j] && x[j] < upper[j]);
}

/** The parameters' sizes, by which probes are measured. */
export function reachesAt({ start }: Residuals, x: Float64Array): Float64Array {
  return x.map((value, j) => Math.max(Math.abs(value), Math.abs(start[j])) || 1);
}

/** Nothing is better than an exact fit. */
export function isExact(residuals: Residuals, size: number, norms: Float64Array, x: Float64Array) {
  // Where the parameters vanish too, only the start gives a scale.
  const vanished = Number.EPSILON * Math.min(1, residuals.firstSize);
  const rounding = Math.max(residuals.precision * dot(norms, x.map(Math.abs)), vanished);
  return rounding < Infinity && size <= 100 * rounding;
}
