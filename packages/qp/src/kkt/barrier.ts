import { integers, reals } from '@superbasic/sparse-la/internal';
import type { SlackProblem } from '../slack-problem.js';
import { Pair, type Point } from './point.js';
import { addMultiple, dot } from './vectors.js';

/** A Newton step of the interior method, and the longest moves along it that keep the signs. */
export class Direction extends Pair {
  gaps = reals(0);
  multipliers = reals(0);
  primalRoom = 0;
  dualRoom = 0;
}

/**
 * The inequalities of a problem, as complementary pairs of a gap and a multiplier. Each finite
 * bound b of a variable z is a side, with sign 1 for a lower bound and -1 for an upper:
 *
 *     sign (z - b) + e = t,      t w = 0,      e (penalty - w) = 0
 *
 * Pair k is (t, w) of side k. The elastic sides come first, and pair `sides + k` is their
 * (e, penalty - w). The others have no e.
 */
export class Barrier {
  sides = 0;
  elasticSides = 0;
  pairs = 0;
  variables = integers(0);
  signs = new Int8Array(0);
  bounds = reals(0);
  gaps = reals(0);
  multipliers = reals(0);
  /** The change in each product t w that the next step is to make. */
  targets = reals(0);
  /** sign (z - b) + e - t. */
  private residuals = reals(0);
  /** How fast a side's multiplier falls as z moves away from it. */
  private stiffness = reals(0);

  constructor(private readonly problem: SlackProblem) {}

  isFixed(j: number): boolean {
    const { lower, upper, penalty } = this.problem;
    return lower[j] === upper[j] && penalty[j] === Infinity;
  }

  /** Lists the sides for the present bounds. */
  collect(): void {
    const { lower, upper, penalty } = this.problem;
    let rigid = 0;
    let elastic = 0;
    for (let j = 0; j < lower.length; j++) {
      if (this.isFixed(j) || penalty[j] === 0) continue;
      const count = Number(lower[j] > -Infinity) + Number(upper[j] < Infinity);
      if (penalty[j] === Infinity) rigid += count;
      else elastic += count;
    }
    this.elasticSides = elastic;
    this.sides = elastic + rigid;
    this.pairs = this.sides + elastic;
    if (this.pairs > this.gaps.length) this.allocate();
    rigid = elastic;
    elastic = 0;
    for (let j = 0; j < lower.length; j++) {
      if (this.isFixed(j) || penalty[j] === 0) continue;
      for (let sign = 1; sign >= -1; sign -= 2) {
        const bound = sign > 0 ? lower[j] : upper[j];
        if (!Number.isFinite(bound)) continue;
        const k = penalty[j] === Infinity ? rigid++ : elastic++;
        this.variables[k] = j;
        this.signs[k] = sign;
        this.bounds[k] = bound;
      }
    }
  }

  /** The sum of the products t w. */
  complementarity(): number {
    return dot(this.gaps, this.multipliers, this.pairs);
  }

  /** Sets the error in each reduced cost, and returns the largest in a side's equation. */
  measure({ z, reducedCosts }: Point, dualResidual: Float64Array): number {
    const { sides, elasticSides, variables, signs, bounds, gaps, multipliers, residuals } = this;
    for (let j = 0; j < z.length; j++) dualResidual[j] = this.isFixed(j) ? 0 : reducedCosts[j];
    let worst = 0;
    for (let k = 0; k < sides; k++) {
      const j = variables[k];
      dualResidual[j] -= signs[k] * multipliers[k];
      residuals[k] = signs[k] * (z[j] - bounds[k]) - gaps[k];
      if (k < elasticSides) residuals[k] += gaps[sides + k];
      worst = Math.max(worst, Math.abs(residuals[k]) - 1e-15 * gaps[k]);
    }
    return worst;
  }

  /** Sets D of the Newton equations. */
  fillDiagonal(diagonal: Float64Array): void {
    const { sides, elasticSides, variables, gaps, multipliers, stiffness } = this;
    for (let j = 0; j < diagonal.length; j++) diagonal[j] = this.isFixed(j) ? Infinity : 0;
    for (let k = 0; k < sides; k++) {
      const give = k < elasticSides ? gaps[sides + k] / multipliers[sides + k] : 0;
      stiffness[k] = 1 / (gaps[k] / multipliers[k] + give);
      diagonal[variables[k]] += stiffness[k];
    }
  }

  /** Eliminates the pairs from the Newton equations. Leaves in `step` their dw for dz = 0. */
  fillForce(dualResidual: Float64Array, force: Float64Array, step: Direction): void {
    const { sides, elasticSides, variables, signs, multipliers, targets, residuals, stiffness } =
      this;
    for (let j = 0; j < force.length; j++) force[j] = -dualResidual[j];
    for (let k = 0; k < sides; k++) {
      let stretch = targets[k] / multipliers[k] - residuals[k];
      if (k < elasticSides) stretch -= targets[sides + k] / multipliers[sides + k];
      step.multipliers[k] = stiffness[k] * stretch;
      force[variables[k]] += signs[k] * step.multipliers[k];
    }
  }

  /** Finds the pairs' part of a step from its dz, after `fillForce`. */
  complete(step: Direction): void {
    const { sides, pairs, variables, signs, gaps, multipliers, targets, stiffness } = this;
    const { z, gaps: gapSteps, multipliers: multiplierSteps } = step;
    let gapRate = 0;
    let multiplierRate = 0;
    for (let k = 0; k < pairs; k++) {
      if (k < sides) multiplierSteps[k] -= stiffness[k] * signs[k] * z[variables[k]];
      else multiplierSteps[k] = -multiplierSteps[k - sides];
      gapSteps[k] = (targets[k] - gaps[k] * multiplierSteps[k]) / multipliers[k];
      if (-gapSteps[k] > gapRate * gaps[k]) gapRate = -gapSteps[k] / gaps[k];
      if (-multiplierSteps[k] > multiplierRate * multipliers[k]) {
        multiplierRate = -multiplierSteps[k] / multipliers[k];
      }
    }
    step.primalRoom = 1 / gapRate;
    step.dualRoom = 1 / multiplierRate;
  }

  /** How far z can move along `direction` before it meets a side. */
  roomAlong(direction: Float64Array): number {
    let rate = 0;
    for (let k = 0; k < this.sides; k++) {
      rate = Math.max(rate, (-this.signs[k] * direction[this.variables[k]]) / this.gaps[k]);
    }
    return 1 / rate;
  }

  /** Raises every product by `factor`, through its multiplier where the price leaves room. */
  inflate(factor: number): void {
    const { sides, elasticSides, gaps, multipliers } = this;
    for (let k = elasticSides; k < sides; k++) multipliers[k] *= factor;
    for (let k = 0; k < elasticSides; k++) {
      const room = (multipliers[sides + k] - multipliers[k]) / 2;
      const rise = Math.max(0, Math.min((factor - 1) * multipliers[k], room));
      multipliers[k] += rise;
      multipliers[sides + k] -= rise;
      gaps[sides + k] *= factor;
    }
  }

  advance(step: Direction, primalLength: number, dualLength: number): void {
    addMultiple(this.gaps, primalLength, step.gaps, this.pairs);
    addMultiple(this.multipliers, dualLength, step.multipliers, this.pairs);
  }

  private allocate(): void {
    const { pairs } = this;
    this.variables = integers(pairs);
    this.signs = new Int8Array(pairs);
    this.bounds = reals(pairs);
    this.targets = reals(pairs);
    this.residuals = reals(pairs);
    this.stiffness = reals(pairs);
    this.gaps = reals(pairs);
    this.multipliers = reals(pairs);
  }
}
