import type { Context } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import { excess, maxNorm } from '../vectors.js';

/** A bound within this many more steps of the same length is in the way. */
const BLOCKING_STEPS = 1e12;
/** An objective this many times past its limit is unbounded whatever lies ahead. */
const BEYOND_DOUBT = 1e60;

/** How far a descent may stray, judged against its first point. */
export class DivergenceTest {
  private readonly lowestObjective: number;
  private readonly violationLimits: Float64Array;

  constructor(
    private readonly context: Context,
    first: Point,
  ) {
    const { structure, scaling, settings } = context;
    const { n, m, nonlinearRows } = structure;
    const size = Math.max(1, Math.abs(first.objective), maxNorm(first.gradient, 0, n));
    this.lowestObjective = -settings.unboundedObjective * size;
    this.violationLimits = new Float64Array(m);
    for (const i of nonlinearRows) {
      const violation = excess(first.values[n + i], scaling.lower[n + i], scaling.upper[n + i]);
      this.violationLimits[i] = settings.violationLimit * Math.max(1, violation);
    }
  }

  /** The fraction of `step` that the first trial may take. */
  firstStep({ values }: Point, step: Float64Array): number {
    const { n } = this.context.structure;
    const allowed = this.context.settings.stepLimit * (1 + maxNorm(values, 0, n));
    return Math.min(1, allowed / maxNorm(step, 0, n));
  }

  isTooViolated({ values }: Point): boolean {
    const { n, nonlinearRows } = this.context.structure;
    const { lower, upper } = this.context.scaling;
    for (let k = 0; k < nonlinearRows.length; k++) {
      const i = nonlinearRows[k];
      if (excess(values[n + i], lower[n + i], upper[n + i]) > this.violationLimits[i]) return true;
    }
    return false;
  }

  /** The step from one point to another, if it shows the objective to be unbounded. */
  rayOf(from: Point, to: Point): Float64Array | undefined {
    const { structure, settings } = this.context;
    const isLow = to.objective < this.lowestObjective;
    if (!isLow && maxNorm(to.values, 0, structure.n) < settings.unboundedStep / 2) return undefined;
    const step = to.values.map((value, j) => value - from.values[j]);
    const isLong = maxNorm(step, 0, structure.n) >= settings.unboundedStep;
    const nearOverflow = to.objective < BEYOND_DOUBT * this.lowestObjective;
    return isLong || nearOverflow || (isLow && !this.isBlocked(to, step)) ? step : undefined;
  }

  /** Whether a variable or row is heading for a bound, which may yet stop the fall. */
  private isBlocked({ values }: Point, step: Float64Array): boolean {
    const { lower, upper } = this.context.scaling;
    return step.some((rate, j) => {
      const room = rate > 0 ? upper[j] - values[j] : values[j] - lower[j];
      return lower[j] < upper[j] && room > 0 && room < BLOCKING_STEPS * Math.abs(rate);
    });
  }
}
