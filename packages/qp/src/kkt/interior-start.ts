import type { Iterate } from '../slack-problem.js';
import type { Barrier } from './barrier.js';
import { UNREFINED } from './kkt-system.js';
import type { Point } from './point.js';
import type { Workspace } from './workspace.js';

/** Multipliers that start too large cost an iteration for each power of ten; too small, several. */
const MULTIPLIER_MARGIN = 30;
/** In balanced units, neither gaps nor multipliers start below this part of the others. */
const LEAST_RATIO = 1e-2;
/** The multipliers start at no less than this part of an elastic bound's price. */
const ELASTIC_SHARE = 0.1;
/** A distant bound gets a small multiplier, to keep its product within this factor of the rest. */
const PRODUCT_SPREAD = 100;
/** The weight of the cold start in a warm one. */
const COLD_SHARE = 0.02;

/** The size in which variable j is measured; its reduced cost is measured in the reciprocal. */
function unitOf({ problem, system }: Workspace, j: number): number {
  return j < problem.matrix.columns ? system.scale[j] : 1 / system.scale[j];
}

/** Sets D for the starting point: a spring of unit stiffness on every variable with a bound. */
export function fillStartDiagonal(work: Workspace, barrier: Barrier): void {
  const { diagonal } = work.system;
  for (let j = 0; j < diagonal.length; j++) diagonal[j] = barrier.isFixed(j) ? Infinity : 0;
  for (let k = 0; k < barrier.sides; k++) {
    const j = barrier.variables[k];
    diagonal[j] = 1 / unitOf(work, j) ** 2;
  }
}

/**
 * Mehrotra's starting point, on the factor of `fillStartDiagonal`: the nearest point on the rows,
 * least-squares multipliers, and then all gaps and multipliers raised well above zero. With an
 * `earlier` answer, the start lies most of the way from there to that answer.
 */
export function chooseStart(work: Workspace, barrier: Barrier, point: Point, earlier?: Iterate) {
  const { system, force, step, problem } = work;
  const n = problem.matrix.columns;
  for (let j = 0; j < force.length; j++) {
    if (system.diagonal[j] > 0) {
      point.z[j] = Math.min(Math.max(point.z[j], problem.lower[j]), problem.upper[j]);
    } else if (j >= n) point.y[j - n] = 0;
  }
  const given = earlier && { z: point.z.slice(), y: point.y.slice() };
  point.evaluate();
  system.solve(force.fill(0), point.rowResidual, UNREFINED, step);
  point.advance(step, 1, 0);
  point.evaluate();
  for (let j = 0; j < force.length; j++) force[j] = -point.reducedCosts[j];
  system.solve(force, point.rowResidual, UNREFINED, step);
  point.advance(step, 0, 1);
  point.evaluate();
  enterInterior(work, barrier, point);
  if (!given) return;
  blendPairs(work, barrier, given.z, earlier.reducedCosts);
  for (let j = 0; j < point.z.length; j++) point.z[j] = blend(point.z[j], given.z[j]);
  for (let i = 0; i < point.y.length; i++) point.y[i] = blend(point.y[i], given.y[i]);
  point.evaluate();
}

function enterInterior(work: Workspace, barrier: Barrier, point: Point): void {
  const { sides, elasticSides, variables, gaps, multipliers } = barrier;
  const { gapRise, multiplierRise } = measurePairs(work, barrier, point);
  const largestProduct = PRODUCT_SPREAD * gapRise * multiplierRise;
  for (let k = 0; k < sides; k++) {
    const unit = unitOf(work, variables[k]);
    gaps[k] = (gaps[k] + gapRise) * unit;
    multipliers[k] = Math.min((multipliers[k] + multiplierRise) / unit, largestProduct / gaps[k]);
    if (k >= elasticSides) continue;
    const price = work.problem.penalty[variables[k]];
    multipliers[k] = Math.min(multipliers[k], price / 2);
    multipliers[sides + k] = price - multipliers[k];
    gaps[sides + k] = (gaps[k] * multipliers[k]) / multipliers[sides + k];
  }
}

/** Sets the pairs from the point, in balanced units and of any sign, and says how far to raise them. */
function measurePairs(work: Workspace, barrier: Barrier, { z, reducedCosts }: Point) {
  const { sides, elasticSides, variables, signs, bounds, gaps, multipliers } = barrier;
  const { lower, upper, penalty } = work.problem;
  let worstGap = 0;
  let worstMultiplier = 0;
  let meanMultiplier = 0;
  // Square roots keep a few distant bounds from setting the size of everything.
  let meanRootGap = 0;
  let price = 0;
  for (let k = 0; k < sides; k++) {
    const j = variables[k];
    const unit = unitOf(work, j);
    gaps[k] = (signs[k] * (z[j] - bounds[k])) / unit;
    multipliers[k] = signs[k] * reducedCosts[j] * unit;
    meanRootGap += Math.sqrt(Math.abs(gaps[k])) / sides;
    meanMultiplier += Math.abs(multipliers[k]) / sides;
    if (upper[j] - lower[j] < Infinity) multipliers[k] = Math.max(multipliers[k], 0);
    worstGap = Math.max(worstGap, -gaps[k]);
    worstMultiplier = Math.max(worstMultiplier, -multipliers[k]);
    if (k < elasticSides) price = Math.max(price, penalty[j] * unit);
  }
  const dualSize = 1.5 * worstMultiplier + meanMultiplier;
  const likelyMove = 1e3 * Math.max(worstGap, dualSize) || Infinity;
  const primalSize = 1.5 * worstGap + Math.min(meanRootGap ** 2 / 2, likelyMove);
  const gapRise = Math.max(primalSize, LEAST_RATIO * dualSize) || 1;
  return {
    gapRise,
    multiplierRise: Math.max(
      MULTIPLIER_MARGIN * dualSize,
      LEAST_RATIO * gapRise,
      ELASTIC_SHARE * price,
    ),
  };
}

const blend = (cold: number, warm: number) => COLD_SHARE * cold + (1 - COLD_SHARE) * warm;

function blendPairs(
  work: Workspace,
  barrier: Barrier,
  z: Float64Array,
  reducedCosts: Float64Array,
) {
  const { sides, elasticSides, variables, signs, bounds, gaps, multipliers } = barrier;
  for (let k = 0; k < sides; k++) {
    const j = variables[k];
    const price = work.problem.penalty[j];
    const gap = signs[k] * (z[j] - bounds[k]);
    const multiplier = Math.min(Math.max(signs[k] * reducedCosts[j], 0), price);
    gaps[k] = blend(gaps[k], Math.max(gap, 0));
    multipliers[k] = blend(multipliers[k], multiplier);
    if (k >= elasticSides) continue;
    gaps[sides + k] = blend(gaps[sides + k], Math.max(-gap, 0));
    multipliers[sides + k] = price - multipliers[k];
  }
}
