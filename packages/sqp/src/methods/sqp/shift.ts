import { type Context, radiusAt } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import { dot, excess, maxNorm } from '../../vectors.js';
import type { Direction } from './direction.js';

/** A step cut to less than this raises the damping. */
const DEEP_CUT = 0.3;
/** The share of the stiffness that would have given the cut step, and its decay after a full one. */
const STIFFENING = 0.3;
const DECAY = 0.05;
/** The factor by which a shift falls from one QP to the next. */
const FALL = 8;
/** After this many full steps in a row, a shift that is still needed is not going to go. */
const MOST_SHIFTED = 50;

/**
 * Chooses the multiple of the identity that is added to the Hessian. Some is needed to make the QP
 * convex, and more is added, as in Levenberg and Marquardt's method, after a step had to be cut.
 */
export class Shift {
  /** The shift with which a QP starts. */
  damping = 0;
  /** The shift with which the last QP ended, and the last that was not zero. */
  current = 0;
  private remembered = 0;
  /** How much less is tried next. It grows for as long as the first try is enough. */
  private fall = FALL;
  private shiftedSteps = 0;

  constructor(
    private readonly context: Context,
    private readonly exact: boolean,
  ) {}

  /** The first shift to try if the QP proves not to be convex: less than last time. */
  firstTry({ gradient, values }: Point): number {
    const { n } = this.context.structure;
    const stiffness = (maxNorm(gradient, 0, n) || 1) / (1 + radiusAt(this.context, values));
    return this.remembered > 0
      ? Math.max(this.remembered / this.fall, 1e-12 * stiffness)
      : stiffness / 10;
  }

  record(shift: number): void {
    this.current = shift;
    if (shift === 0) return;
    this.fall = shift <= this.remembered / this.fall ? Math.min(4 * this.fall, 512) : FALL;
    this.remembered = shift;
  }

  /**
   * Full steps leave a region of negative curvature by themselves, unless the gradient has no part
   * along it. The shift then only slows the other variables down.
   */
  get isStuck(): boolean {
    return this.shiftedSteps >= MOST_SHIFTED;
  }

  /** After the fraction `alpha` of a step along which the merit function began with `slope`. */
  adapt({ step, curvature }: Direction, alpha: number, slope: number, isElastic: boolean): void {
    this.shiftedSteps = alpha >= 1 && this.current > this.damping ? this.shiftedSteps + 1 : 0;
    // An estimate learns from a cut by itself, except what the elastic term does.
    if (!this.exact && !isElastic) return;
    const along = Math.max(Math.abs(curvature), -slope) / dot(step, step, this.context.structure.n);
    if (alpha < DEEP_CUT && along > 0 && along < Infinity) {
      this.damping = this.current + STIFFENING * along * Math.min(1 / alpha - 1, 1e6);
    } else if (alpha >= 1) {
      this.damping *= DECAY;
    }
    if (this.damping < 1e-3 * along) this.damping = 0;
  }

  /**
   * The share of the QP's multipliers that the next Hessian should use. Where they mostly balance
   * the shift, they would call for a larger shift, and so on without end.
   */
  trustInMultipliers({ gradient }: Point, { step }: Direction): number {
    const { n } = this.context.structure;
    if (!this.exact || this.current === 0) return 1;
    const force = this.current * maxNorm(step, 0, n);
    const allowed = 3 * maxNorm(gradient, 0, n);
    return force > allowed ? allowed / force : 1;
  }
}

/**
 * Whether negative curvature has carried the step uphill. That does no harm where a penalty on the
 * violations can outweigh it.
 */
export function leadsUphill(
  { structure, scaling }: Context,
  point: Point,
  direction: Direction,
): boolean {
  const { step, curvature, multipliers } = direction;
  if (curvature >= 0) return false;
  const { n, nonlinearRows } = structure;
  let slope = dot(point.gradient, step, n);
  let squaredViolation = 0;
  for (const i of nonlinearRows) {
    const violation = excess(point.values[n + i], scaling.lower[n + i], scaling.upper[n + i]);
    squaredViolation += violation * violation;
    if (violation > 0) slope -= multipliers[i] * step[n + i];
  }
  return slope > curvature / 10 && squaredViolation < 1e-2 * dot(step, step, n);
}
