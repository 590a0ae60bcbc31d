import type { CscMatrix } from '@superbasic/sparse-la';
import { clamp, dot } from '@superbasic/sqp/internal';
import { Householder } from './householder.js';
import type { Loss } from './loss.js';
import type { Residuals } from './residuals.js';
import { columnNorms, isDense, norm } from './vectors.js';

/** A move has no effect if it changes the residuals by less than this share of them. */
const IDLE = 1e-6;
/** It clearly has one from this share on. */
const FELT = 1e-3;
/** The multiples of an idle parameter at which its effect is looked for. */
const PROBES = [0.5, 0.1, 10, 0.01, 1e-4, 0];
const MOST_PROBED = 10;
/** Columns of the Jacobian that are this near to dependent have merged. */
const MERGED = 1e-5;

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
  const reachOf = (j: number) => Math.max(Math.abs(x[j]), Math.abs(start[j])) || 1;
  const idle = [...x.keys()]
    .filter((j) => lower[j] < x[j] && x[j] < upper[j] && norms[j] * reachOf(j) <= IDLE * size)
    .slice(0, MOST_PROBED)
    // A slope of zero alone may be a smooth minimum, which rises on both sides.
    .filter((j) =>
      [-0.1, 0.1].some((share) => effectOf(moved(j, x[j] + share * reachOf(j))) <= IDLE),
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

/**
 * Where one datum outweighs the rest, as under a steep exponential, each parameter has an effect but
 * all have the same one. This is the start with smaller parameters, if their effects differ there.
 */
export function unmergedFrom(residuals: Residuals, loss: Loss, x: Float64Array) {
  const { start, lower, upper } = residuals;
  const values = residuals.at(x);
  const jacobian = residuals.jacobianAt(x);
  if (x.length > MOST_PROBED || !isDense(jacobian) || !(independence(jacobian) < MERGED)) return;
  if (isExact(residuals, Math.sqrt(loss.total(values)), columnNorms(jacobian), x)) return;
  const edge = [0.01, 0.1]
    .map((share) => start.map((value, j) => clamp(share * value, lower[j], upper[j])))
    .find((p) => independence(residuals.jacobianAt(p)) > FELT);
  residuals.remember(x, values);
  return edge;
}

/** The least share of a column that those before it cannot make up. */
function independence(jacobian: CscMatrix): number {
  const factor = new Householder(jacobian.rows, jacobian.columns);
  factor.values.set(jacobian.values);
  factor.factorize();
  return Math.min(
    ...columnNorms(jacobian).map((size, j) => Math.abs(factor.entry(j, j)) / size || 0),
  );
}

/** Nothing is better than an exact fit. */
function isExact(residuals: Residuals, size: number, norms: Float64Array, x: Float64Array) {
  return size <= 100 * residuals.precision * dot(norms, x.map(Math.abs));
}
