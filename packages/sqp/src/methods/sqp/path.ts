import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import { clamp, maxNorm } from '../../vectors.js';

/** The most that a correction may change a step, as a fraction of its length. */
const LARGEST_CORRECTION = 0.5;

/**
 * The curve x + alpha p + alpha^2 b that a search follows. The second-order correction b is zero, or leads to another
 * point that meets the bounds and linear rows, so for alpha up to 1 the whole curve meets them.
 */
export class Path {
  private correction: Float64Array | undefined = undefined;
  private velocity: Float64Array | undefined = undefined;
  private isCorrected = false;

  constructor(
    private readonly context: Context,
    private readonly step: Float64Array,
  ) {}

  straighten(): void {
    this.isCorrected = false;
  }

  /** Makes the path end at x + `target`, unless the correction is too large to trust. */
  correctToward(target: Float64Array, alpha: number): boolean {
    const { n } = this.context.structure;
    this.correction ??= reals(n);
    for (let j = 0; j < n; j++) this.correction[j] = target[j] - this.step[j];
    const size = alpha * maxNorm(this.correction, 0, n);
    this.isCorrected = size > 0 && size <= LARGEST_CORRECTION * maxNorm(this.step, 0, n);
    return this.isCorrected;
  }

  place(from: Point, alpha: number, trial: Point): void {
    const { step, correction } = this;
    const { lower, upper } = this.context.scaling;
    for (let j = 0; j < this.context.structure.n; j++) {
      const x = from.values[j];
      const move =
        alpha * (this.isCorrected && correction ? step[j] + alpha * correction[j] : step[j]);
      // A step to a bound lands on it exactly.
      trial.values[j] =
        move <= lower[j] - x
          ? lower[j]
          : move >= upper[j] - x
            ? upper[j]
            : clamp(x + move, lower[j], upper[j]);
    }
  }

  velocityAt(alpha: number): Float64Array {
    const { step, correction } = this;
    if (!this.isCorrected || !correction) return step;
    this.velocity ??= reals(correction.length);
    for (let j = 0; j < correction.length; j++)
      this.velocity[j] = step[j] + 2 * alpha * correction[j];
    return this.velocity;
  }

  /** The shortest step that changes some variable by more than rounding. */
  shortest({ values }: Point): number {
    let fastest = 0;
    for (let j = 0; j < this.context.structure.n; j++) {
      fastest = Math.max(fastest, Math.abs(this.step[j]) / (Math.abs(values[j]) + 1e-10));
    }
    return Number.EPSILON / 2 / fastest;
  }

  /** The longest step of a search: 1 with nonlinear rows, and otherwise as far as the bounds allow. */
  longest(from: Point): number {
    return this.context.structure.nonlinearRows.length > 0 ? 1 : this.reach(from);
  }

  /** The step, 1 or more, at which a variable or a linearised row meets a bound. */
  private reach({ values }: Point): number {
    const { scaling } = this.context;
    const { step } = this;
    const rounding = 1e-12 * maxNorm(step, 0, this.context.structure.n);
    let reach = Infinity;
    for (let j = 0; j < step.length; j++) {
      if (Math.abs(step[j]) <= rounding) continue;
      const room = (step[j] > 0 ? scaling.upper[j] : scaling.lower[j]) - values[j];
      reach = Math.min(reach, room / step[j]);
    }
    return Math.max(1, reach);
  }
}
