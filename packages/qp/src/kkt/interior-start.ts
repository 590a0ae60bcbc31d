import type { Barrier } from './barrier.js';
import type { Point } from './point.js';
import type { Workspace } from './workspace.js';

const SA = 0.5;
const SB = 1e3;
const SC = 1e-2;
const SD = 1e-2;
const SE = 1e2;
const SP = 10;
const SQ = 30;
const SS = 0;
const UNREFINED = { dual: 0, primal: 0, relative: 0, steps: 0 };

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
    diagonal[j] = unitOf(work, j) ** -2;
  }
}

/**
 * Mehrotra's starting point, on the factor of `fillStartDiagonal`: the nearest point on the rows,
 * least-squares multipliers, and then all gaps and multipliers raised well above zero.
 */
export function chooseStart(work: Workspace, barrier: Barrier, point: Point): void {
  const { system, force, step, problem } = work;
  const n = problem.matrix.columns;
  for (let j = 0; j < force.length; j++) {
    if (system.diagonal[j] === 0) {
      if (j >= n) point.y[j - n] = 0;
    } else point.z[j] = Math.min(Math.max(point.z[j], problem.lower[j]), problem.upper[j]);
  }
  point.evaluate();
  system.solve(force.fill(0), point.rowResidual, UNREFINED, step);
  point.advance(step, 1, 0);
  point.evaluate();
  for (let j = 0; j < force.length; j++) force[j] = -point.reducedCosts[j];
  system.solve(force, point.rowResidual, UNREFINED, step);
  point.advance(step, work.problem.hessian ? SS : 0, 1);
  point.evaluate();
  enterInterior(work, barrier, point);
}

function enterInterior(work: Workspace, barrier: Barrier, { z, reducedCosts }: Point): void {
  const { sides, elasticSides, variables, signs, bounds, gaps, multipliers } = barrier;
  const { lower, upper, penalty } = work.problem;
  let gapShift = 0;
  let multiplierShift = 0;
  let meanMultiplier = 0;
  for (let k = 0; k < sides; k++) {
    const j = variables[k];
    const unit = unitOf(work, j);
    gaps[k] = (signs[k] * (z[j] - bounds[k])) / unit;
    multipliers[k] = signs[k] * reducedCosts[j] * unit;
    meanMultiplier += Math.abs(multipliers[k]) / sides;
    if (upper[j] - lower[j] < Infinity) multipliers[k] = Math.max(multipliers[k], 0);
    gapShift = Math.max(gapShift, -1.5 * gaps[k]);
    multiplierShift = Math.max(multiplierShift, -1.5 * multipliers[k]);
  }
  // Square roots keep a few distant bounds from setting the size of everything.
  let rootGap = 0;
  for (let k = 0; k < sides; k++) rootGap += Math.sqrt(Math.abs(gaps[k])) / sides;
  multiplierShift += meanMultiplier;
  gapShift += Math.min(SA * rootGap ** 2, SB * Math.max(gapShift, multiplierShift) || Infinity);
  gapShift = SP * (Math.max(gapShift, SC * multiplierShift) || 1);
  multiplierShift = Math.max(SQ * multiplierShift, SD * gapShift);
  const largestProduct = SE * gapShift * multiplierShift;
  for (let k = 0; k < sides; k++) {
    const j = variables[k];
    const unit = unitOf(work, j);
    gaps[k] = (gaps[k] + gapShift) * unit;
    multipliers[k] = Math.min((multipliers[k] + multiplierShift) / unit, largestProduct / gaps[k]);
    if (k >= elasticSides) continue;
    multipliers[k] = Math.min(multipliers[k], penalty[j] / 2);
    multipliers[sides + k] = penalty[j] - multipliers[k];
    gaps[sides + k] = (gaps[k] * multipliers[k]) / multipliers[sides + k];
  }
}
