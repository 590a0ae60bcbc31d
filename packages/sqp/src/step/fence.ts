import type { Context } from '../context.js';
import type { Point } from '../functions/point.js';
import { excess, maxNorm } from '../vectors.js';

/** How far a descent may stray, judged against its first point. */
export class Fence {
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

  /** Whether a step from one point to another shows the objective to be unbounded. */
  isRunaway(from: Point, to: Point): boolean {
    if (to.objective < this.lowestObjective) return true;
    const { structure, settings } = this.context;
    for (let j = 0; j < structure.n && to.objective < from.objective; j++) {
      if (Math.abs(to.values[j]) - Math.abs(from.values[j]) >= settings.unboundedStep) return true;
    }
    return false;
  }
}
