import type { Ending } from '@superbasic/qp/internal';
import type { Context } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import { excess, maxNorm } from '../../vectors.js';
import type { Direction } from './subproblem.js';

/** Past this multiple of the objective's leverage, the objective no longer counts. */
const LARGEST_WEIGHT = 1e8;
const GROWTH = 100;
/** A step cut to less than this shows that the linearised rows cannot be trusted. */
const SHORT_STEP = 1e-2;

/** The nonlinear rows' total violation, after a step in their linearisation if one is given. */
export function violationSum(
  { structure, scaling }: Context,
  { values }: Point,
  step?: Float64Array,
): number {
  const { n, nonlinearRows } = structure;
  let sum = 0;
  for (let k = 0; k < nonlinearRows.length; k++) {
    const j = n + nonlinearRows[k];
    sum += excess(step ? values[j] + step[j] : values[j], scaling.lower[j], scaling.upper[j]);
  }
  return sum;
}

/** The price at which the nonlinear rows may be violated. */
export class Elastic {
  /** Infinite until elastic mode starts. */
  weight = Infinity;

  constructor(private readonly context: Context) {}

  get isOn(): boolean {
    return this.weight < Infinity;
  }

  get isAllowed(): boolean {
    const { settings, structure } = this.context;
    return settings.elasticMode !== 'never' && structure.nonlinearRows.length > 0;
  }

  /**
   * A QP calls for elastic mode if it fails or has huge multipliers, and for a higher price if it
   * would rather pay for more violation than mend what there is.
   */
  wantsHigherWeight(point: Point, ending: Ending, { step, multipliers }: Direction): boolean {
    if (!this.isAllowed) return false;
    if (this.isOn) return ending === 'optimal' && this.leaves(1.01, point, step);
    if (ending !== 'optimal') return ending !== 'unbounded';
    const { settings, structure } = this.context;
    if (settings.elasticMode === 'always') return true;
    const limit = structure.sign === 0 ? Infinity : settings.elasticWeight * unitAt(point);
    return structure.nonlinearRows.some((i) => Math.abs(multipliers[i]) > limit);
  }

  /** A short step calls for elastic mode, and a full one that mends little for a higher price. */
  adapt(from: Point, to: Point, { step }: Direction, alpha: number): void {
    if (this.isOn ? alpha >= 1 && this.leaves(0.5, from, step) : alpha < SHORT_STEP) this.raise(to);
  }

  /** Starts elastic mode, or raises the price. Returns false if it can go no higher. */
  raise(point: Point): boolean {
    if (!this.isAllowed) return false;
    const { settings, structure } = this.context;

    // With no objective, the price only competes with the length of the step.
    const first = structure.sign === 0 ? LARGEST_WEIGHT : settings.elasticWeight * unitAt(point);
    if (!this.isOn) this.weight = first;
    else if (this.weight < LARGEST_WEIGHT * leverageAt(point)) this.weight *= GROWTH;
    else return false;
    return true;
  }

  /** Whether the step leaves more than this multiple of the violation, in the linearised rows. */
  leaves(share: number, point: Point, step: Float64Array): boolean {
    const { context } = this;
    const allowed = share * violationSum(context, point) + context.settings.feasibilityTolerance;
    return violationSum(context, point, step) > allowed;
  }
}

/** How much the objective changes when one variable moves by its own size. */
function leverageAt({ gradient, values }: Point): number {
  return (
    1 +
    gradient.reduce(
      (most, slope, j) => Math.max(most, Math.abs(slope) * Math.max(1, Math.abs(values[j]))),
      0,
    )
  );
}

function unitAt({ gradient }: Point): number {
  return 1 + maxNorm(gradient, 0, gradient.length);
}
