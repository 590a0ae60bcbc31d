import { bytes, integers, reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import { pushed } from '../../problem/perturbation.js';
import type { Point } from '../../problem/point.js';
import { clamp } from '../../vectors.js';

/** A row's bounds are widened by this share of its tolerance, so that there is room inside them. */
const RELAXATION = 1e-3;
/** A linear term, of this weight beside the logarithm's, holds a variable with one bound back. */
const DAMPING = 1e-5;
/** A bound's multiplier stays within this factor of mu over its distance. */
const SPREAD = 1e10;

/** A step in w = (x, s), in the rows' multipliers y and in the bounds' multipliers z. */
export interface Step {
  readonly w: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

/**
 * The primal-dual iterate of the barrier problem, in which each row has a slack:
 *
 *     minimise  f(x) - mu sum log(distance of w from each bound)   subject to  c(x) - s = 0
 */
export class Barrier {
  readonly w: Float64Array;
  readonly y: Float64Array;
  /** For each finite bound that is not an equality: its variable, its side (1 if lower) and its value. */
  readonly variable: Int32Array;
  readonly side: Float64Array;
  readonly bound: Float64Array;
  readonly distance: Float64Array;
  readonly z: Float64Array;
  /** DAMPING if the bound is its variable's only one, and otherwise 0. */
  private readonly damping: Float64Array;
  /** For each row: whether its slack has no bounds, and so just follows it. */
  private readonly isFree: Uint8Array;

  constructor(
    private readonly context: Context,
    point: Point,
    private readonly unit: number,
  ) {
    const { structure, scaling, settings } = context;
    const { n, m } = structure;
    const { lower, upper, factors } = scaling;
    const tolerance = Math.min(settings.feasibilityTolerance, settings.minorFeasibilityTolerance);
    this.w = point.values.slice();
    this.y = reals(m);
    this.isFree = bytes(m);
    let count = 0;
    for (let j = 0; j < n + m; j++)
      if (lower[j] < upper[j]) count += Number(lower[j] > -Infinity) + Number(upper[j] < Infinity);
    this.variable = integers(count);
    this.side = reals(count);
    this.bound = reals(count);
    this.damping = reals(count);
    this.distance = reals(count);
    this.z = reals(count).fill(unit);

    for (let j = 0, k = 0; j < n + m; j++) {
      if (j >= n) {
        // Newton's steps keep the linear rows, if their slacks start where the rows are.
        const isKept = context.keepsLinearRows && !structure.isNonlinearRow[j - n];
        this.w[j] = pushed(this.w[j], lower[j], upper[j], isKept ? 0 : undefined);
        this.isFree[j - n] = Number(lower[j] === -Infinity && upper[j] === Infinity);
      }
      for (let side = 1; side >= -1 && lower[j] < upper[j]; side -= 2) {
        const bound = side > 0 ? lower[j] : upper[j];
        if (!Number.isFinite(bound)) continue;
        const relaxation = j < n ? 0 : RELAXATION * tolerance * Math.min(1, factors[j]);
        this.variable[k] = j;
        this.side[k] = side;
        this.bound[k] = bound - side * relaxation;
        this.damping[k++] = upper[j] - lower[j] === Infinity ? DAMPING : 0;
      }
    }
    this.measureDistances();
  }

  newStep(): Step {
    const { w, y, z } = this;
    return {
      w: reals(w.length),
      y: reals(y.length),
      z: reals(z.length),
    };
  }

  /** The sum of distance times multiplier, after these fractions of a step. */
  complementarity(step?: Step, primal = 0, dual = 0): number {
    const { variable, side, distance, z } = this;
    let sum = 0;
    for (let k = 0; k < z.length; k++) {
      sum += step
        ? (distance[k] + primal * side[k] * step.w[variable[k]]) * (z[k] + dual * step.z[k])
        : distance[k] * z[k];
    }
    return sum;
  }

  /** Sets c - s at a point with the slacks in `w`, and returns its 1-norm. */
  residualsAt({ values }: Point, w: Float64Array, residuals: Float64Array): number {
    const { n } = this.context.structure;
    let sum = 0;
    for (let i = 0; i < residuals.length; i++) {
      residuals[i] = this.isFree[i] ? 0 : values[n + i] - w[n + i];
      sum += Math.abs(residuals[i]);
    }
    return sum;
  }

  /** The barrier term at w, for mu = 1. */
  valueAt(w: Float64Array): number {
    const { variable, side, bound, damping } = this;
    // A logarithm costs many multiplications, so distances are multiplied for as long as that is safe.
    let sum = 0;
    let product = 1;
    for (let k = 0; k < bound.length; k++) {
      const distance = Math.max(side[k] * (w[variable[k]] - bound[k]), this.leastDistance(k));
      sum += damping[k] * distance;
      product *= distance;
      if (product > 1e-100 && product < 1e100) continue;
      sum -= Math.log(product);
      product = 1;
    }
    return sum - Math.log(product);
  }

  slopeAlong({ w }: Step): number {
    const { variable, side, distance, damping } = this;
    let slope = 0;
    for (let k = 0; k < side.length; k++)
      slope += side[k] * w[variable[k]] * (damping[k] - 1 / distance[k]);
    return slope;
  }

  /** The barrier's curvature z / distance. It is infinite for what is fixed. */
  fillDiagonal(diagonal: Float64Array): void {
    const { lower, upper } = this.context.scaling;
    const { variable, distance, z } = this;
    for (let j = 0; j < diagonal.length; j++) diagonal[j] = lower[j] < upper[j] ? 0 : Infinity;
    for (let k = 0; k < z.length; k++) diagonal[variable[k]] += z[k] / distance[k];
  }

  /** Adds the barrier's force, when the product of distance and multiplier is to be `targets`. */
  addForce(targets: Float64Array, mu: number, force: Float64Array): void {
    const { variable, side, distance, damping } = this;
    for (let k = 0; k < side.length; k++)
      force[variable[k]] += side[k] * (targets[k] / distance[k] - mu * damping[k]);
  }

  /** The multipliers' step that goes with the step in w. */
  completeStep(targets: Float64Array, step: Step): void {
    const { variable, side, distance, z } = this;
    for (let k = 0; k < z.length; k++)
      step.z[k] = (targets[k] - z[k] * side[k] * step.w[variable[k]]) / distance[k] - z[k];
  }

  /** The longest steps, up to 1, that use no more than the share `tau` of any distance or multiplier. */
  primalLimit({ w }: Step, tau: number): number {
    const { variable, side, distance } = this;
    let alpha = 1;
    for (let k = 0; k < side.length; k++) {
      const fall = -side[k] * w[variable[k]];
      if (alpha * fall > tau * distance[k]) alpha = (tau * distance[k]) / fall;
    }
    return alpha;
  }

  dualLimit(step: Step, tau: number): number {
    const { z } = this;
    let alpha = 1;
    for (let k = 0; k < z.length; k++)
      if (-alpha * step.z[k] > tau * z[k]) alpha = (-tau * z[k]) / step.z[k];
    return alpha;
  }

  /** A slack with one bound loses nothing by moving away from it to meet its row. */
  resetSlacks({ values }: Point, w: Float64Array): void {
    const { variable, side, damping } = this;
    const { n } = this.context.structure;
    for (let k = side.length - 1; k >= 0 && variable[k] >= n; k--) {
      const j = variable[k];
      if (damping[k] > 0 && side[k] * (values[j] - w[j]) > 0) w[j] = values[j];
    }
  }

  moveTo(w: Float64Array, step: Step, primal: number, dual: number, mu: number): void {
    const { y, z, distance } = this;
    this.w.set(w);
    this.measureDistances();
    for (let i = 0; i < y.length; i++) y[i] += primal * step.y[i];
    for (let k = 0; k < z.length; k++) {
      const central = mu / distance[k];
      z[k] = clamp(z[k] + dual * step.z[k], central / SPREAD, central * SPREAD);
    }
  }

  /** Forgets the multipliers. Those of the bounds go onto the central path, within reason. */
  recentre(mu: number, most = this.unit / RELAXATION): void {
    this.y.fill(0);
    this.z.set(this.distance.map((distance) => Math.min(mu / distance, most)));
  }

  /** Rounding may put a variable on its bound, where it counts as a last digit away. */
  private leastDistance(k: number): number {
    return Number.EPSILON * Math.abs(this.bound[k]) + 1e-100;
  }

  private measureDistances(): void {
    const { variable, side, bound, distance, w } = this;
    for (let k = 0; k < side.length; k++)
      distance[k] = Math.max(side[k] * (w[variable[k]] - bound[k]), this.leastDistance(k));
  }
}
