import { reals } from '@superbasic/sparse-la/internal';
import { type Context, radiusAt } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import { excess, maxNorm } from '../vectors.js';

/** How far a method may stray, judged against its first point. */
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
    this.violationLimits = reals(m);
    for (const i of nonlinearRows) {
      const violation = excess(first.values[n + i], scaling.lower[n + i], scaling.upper[n + i]);
      this.violationLimits[i] = settings.violationLimit * Math.max(1, violation);
    }
  }

  /** The fraction of `step` that the first trial may take. */
  firstStep({ values }: Point, step: Float64Array): number {
    const { n } = this.context.structure;
    const allowed = this.context.settings.stepLimit * (1 + radiusAt(this.context, values));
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

  /** The step from one point to another, if it suggests that the objective is unbounded. */
  rayOf(from: Point, to: Point): Float64Array | undefined {
    const { structure, settings } = this.context;
    const isFar = maxNorm(to.x, 0, structure.n) >= settings.unboundedStep;
    if (!isFar && to.objective >= this.lowestObjective) return undefined;
    return to.values.map((value, j) => value - from.values[j]);
  }
}
