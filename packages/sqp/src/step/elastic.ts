import type { Ending } from '@superbasic/qp/internal';
import type { Context } from '../context.js';
import type { Point } from '../functions/point.js';
import { T } from '../tune.js';
import { excess, maxNorm } from '../vectors.js';

/** Past this multiple of the objective's gradient, the objective no longer counts. */
const LARGEST_WEIGHT = 1e8;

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

  /** Whether a QP's ending or its multipliers show that the linearised rows cannot be trusted. */
  isCalledFor(point: Point, ending: Ending, multipliers: Float64Array): boolean {
    if (this.isOn || !this.isAllowed) return false;
    if (ending !== 'optimal') return ending !== 'unbounded';
    const { settings, structure } = this.context;
    if (settings.elasticMode === 'always') return true;
    if (structure.sign === 0 && !T.feasEl) return false;
    const limit = settings.elasticWeight * this.unit(point);
    return structure.nonlinearRows.some((i) => Math.abs(multipliers[i]) > limit);
  }

  /** The sum of the nonlinear rows' violations, after a step in their linearisation if one is given. */
  violation({ values }: Point, step?: Float64Array): number {
    const { n, nonlinearRows } = this.context.structure;
    const { lower, upper } = this.context.scaling;
    let sum = 0;
    for (const i of nonlinearRows)
      sum += excess(values[n + i] + (step ? step[n + i] : 0), lower[n + i], upper[n + i]);
    return sum;
  }

  /** Whether the QP would rather pay for more violation than mend what there is. */
  isTooCheap(point: Point, step: Float64Array): boolean {
    return (
      this.isOn &&
      this.violation(point, step) >
        (T.cheap ?? 1.01) * this.violation(point) + this.context.settings.feasibilityTolerance
    );
  }

  /** Starts elastic mode, or raises the price. Returns false if it can go no higher. */
  raise(point: Point): boolean {
    if (!this.isAllowed) return false;
    const unit = this.unit(point) * (this.context.structure.sign === 0 ? (T.fw ?? 1e4) : 1);
    if (!this.isOn) this.weight = this.context.settings.elasticWeight * unit * (T.ew ?? 1);
    else if (this.weight < LARGEST_WEIGHT * unit) this.weight *= T.raise ?? 100;
    else return false;
    return true;
  }

  private unit({ gradient }: Point): number {
    return 1 + maxNorm(gradient, 0, gradient.length);
  }
}
