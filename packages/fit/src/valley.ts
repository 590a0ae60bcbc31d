/*
 * Where one datum outweighs the rest, or parameters run off together, each has an effect but some
 * move of several has next to none. Such a valley is curved, so no straight probe can follow it.
 */
import { addTransposedProduct } from '@superbasic/sparse-la/internal';
import type { Result } from '@superbasic/sqp';
import { clamp, dot, settingsFrom } from '@superbasic/sqp/internal';
import { determinationOf } from './determination.js';
import { activeRows } from './holds.js';
import { descend, type Timed } from './levenberg-marquardt.js';
import type { Loss } from './loss.js';
import { freeAt, isExact, reachesAt } from './plateau.js';
import type { Residuals } from './residuals.js';
import { columnNorms } from './vectors.js';

const MOST_PARAMETERS = 20;
/** Columns of the Jacobian that are this near to dependent have merged, and from this are apart. */
const MERGED = 3e-6;
const APART = 3e-4;
/** From this they are apart however poor the differences are at the fit. */
const PLAINLY_APART = 0.03;
/** At a regular minimum, Gauss and Newton's step promises less than this share of the objective. */
const PROMISING = 1e-4;
/** A run may have gone down a valley by as many decades as the arithmetic allows. */
const FAR_SHARES = [1e2, 1e-2, 1e4, 1e-4, 1e6, 1e-6, 1e8, 1e-8, 1e10, 1e-10];
/** A profile moves a parameter by this share of its size, and the others follow for so many steps. */
const STRIDE = 0.1;
const MOST_STEPS = 50;
/** A smaller share of the objective is no rise: where terms cancel, a run ends in noise near √ε. */
const RISE = 1e-7;

/**
 * If the Jacobian at a fit has lost rank or still promises a gain, a start at which it is sound.
 * A model whose parameters merge everywhere, as in a * b * t, has none.
 */
export function regularStartFor(
  residuals: Residuals,
  loss: Loss,
  result: Result,
  options: Timed,
): Float64Array | undefined {
  const { x } = result;
  const { n, start, lower, upper } = residuals;
  if (n > MOST_PARAMETERS || activeRows(result).length > 0) return undefined;
  residuals.forgetFalseNoise(x);
  const values = residuals.at(x);
  const objective = loss.total(values);
  const [weighted, jacobian] = loss.weigh(values, residuals.jacobianAt(x));
  const free = freeAt(residuals, x);
  const { seen } = determinationOf(jacobian, free, Math.max(MERGED, residuals.jacobianError));
  const gradient = new Float64Array(n);
  addTransposedProduct(jacobian, 1, weighted, gradient);
  const promised = seen.reduce((sum, move) => sum + dot(move, gradient) ** 2, 0);
  const isUnfinished =
    promised > PROMISING * objective &&
    !isExact(residuals, Math.sqrt(objective), columnNorms(jacobian), x);
  const wanted = seen.length + (isUnfinished ? 0 : 1);
  if (wanted > free.length) return undefined;

  const error = clamp(10 * residuals.jacobianError, APART, PLAINLY_APART);
  const rankAt = (p: Float64Array) => {
    const there = residuals.from(p);
    const columns = there.jacobianAt(p);
    return determinationOf(columns, free, Math.max(error, there.jacobianError)).seen.length;
  };
  const singlyScaled = (p: Float64Array, shares: number[]) =>
    shares.flatMap((share) => free.map((j) => p.with(j, share * p[j])));
  const candidates = [
    ...[0.01, 0.1, 1].map((share) => start.map((value) => share * value)),
    ...singlyScaled(x, [0.1, 10]),
    ...singlyScaled(start, [10, 0.1, 100, 0.01, 1000]),
    start.map(() => 1),
    ...singlyScaled(x, FAR_SHARES),
  ];
  // A search that the limit cuts short must not pass for one that found nothing.
  const { evaluationLimit } = settingsFrom(options);
  return candidates
    .map((p) => p.map((value, j) => clamp(value, lower[j], upper[j])))
    .find((p) => residuals.calls >= evaluationLimit || rankAt(p) >= wanted);
}

/**
 * A parameter whose profile, the least objective over the others, is not seen to rise on both sides.
 * The Jacobian may also lose rank at a strict minimum, and that has none.
 */
export function looseParameterAt(
  residuals: Residuals,
  loss: Loss,
  x: Float64Array,
  options: Timed,
): number | undefined {
  const { lower, upper } = residuals;
  const objective = loss.total(residuals.at(x));
  const norms = columnNorms(residuals.jacobianAt(x));
  if (isExact(residuals, Math.sqrt(objective), norms, x)) return undefined;
  const { evaluationLimit } = settingsFrom(options);
  const reaches = reachesAt(residuals, x);
  const rises = (j: number, side: number) => {
    const to = x[j] + side * STRIDE * reaches[j];
    if (to < lower[j] || to > upper[j]) return true;
    const held = residuals.from(x.with(j, to), j);
    const budget = {
      iterationLimit: MOST_STEPS,
      evaluationLimit: Math.max(1, evaluationLimit - residuals.calls),
    };
    const end = descend(held, held.start, { ...options, ...budget, onIteration: undefined }, loss);
    if (!end) return true;
    const isCutShort = ['stopped', 'time-limit', 'evaluation-limit'].includes(end.stop ?? '');
    return !isCutShort && loss.total(held.at(end.x)) > (1 + RISE) * objective;
  };
  // A valley that was followed until the Jacobian overflowed has no profile to take.
  return freeAt(residuals, x).find((j) => norms[j] === Infinity || !rises(j, -1) || !rises(j, 1));
}
