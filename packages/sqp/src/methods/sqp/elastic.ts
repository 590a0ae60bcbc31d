import type { Ending } from '@superbasic/qp/internal';
import type { Context } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import { maxNorm } from '../../vectors.js';
import { violationSum } from '../../verify/feasibility.js';
import type { Direction } from './direction.js';

/** Past this multiple of the objective's first-order change, the objective no longer counts. */
const LARGEST_WEIGHT = 1e8;
const GROWTH = 100;
/** A step that leaves this share of the violation has mended nothing. */
const UNMENDED = 0.99;

/** The penalty on each unit by which a nonlinear row is violated. */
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
   * A QP calls for elastic mode if it fails or has huge multipliers, and for a higher weight if its
   * step adds to the violation.
   */
  wantsHigherWeight(point: Point, ending: Ending, { step, multipliers }: Direction): boolean {
    if (!this.isAllowed) return false;
    if (this.isOn) return ending === 'optimal' && this.leaves(1.01, point, step);
    if (ending !== 'optimal') return ending !== 'unbounded';
    const { settings, structure } = this.context;
    if (settings.elasticMode === 'always') return true;
    const limit = settings.elasticWeight * unitAt(point);
    return structure.nonlinearRows.some((i) => Math.abs(multipliers[i]) > limit);
  }

  /** A full step that mends little calls for a higher weight. */
  adapt(from: Point, to: Point, { step }: Direction, alpha: number): void {
    if (this.isOn && alpha >= 1 && this.leaves(0.5, from, step)) this.raise(to);
  }

  /** Starts elastic mode, or raises the weight. Returns false if it can go no higher. */
  raise(point: Point): boolean {
    if (!this.isAllowed) return false;
    if (!this.isOn) this.weight = this.context.settings.elasticWeight * unitAt(point);
    else if (this.weight < LARGEST_WEIGHT * firstOrderChangeAt(point)) this.weight *= GROWTH;
    else return false;
    return true;
  }

  /** Whether even the linearised rows keep nearly all their violation. */
  cannotMend(point: Point, { step }: Direction): boolean {
    if (!this.isOn) return false;
    const violation = violationSum(this.context, point);
    return violation > 0 && violationSum(this.context, point, step) >= UNMENDED * violation;
  }

  /** Whether the step leaves more than this multiple of the violation, in the linearised rows. */
  private leaves(share: number, point: Point, step: Float64Array): boolean {
    const { context } = this;
    const allowed = share * violationSum(context, point) + context.settings.feasibilityTolerance;
    return violationSum(context, point, step) > allowed;
  }
}

/** How much the objective changes when one variable moves by its own size. */
function firstOrderChangeAt({ gradient, values }: Point): number {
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
