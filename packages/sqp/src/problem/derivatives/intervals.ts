import type { Settings } from '../../options.js';
import { clamp, maxNorm } from '../../vectors.js';
import type { Point } from '../point.js';
import type { Structure } from '../structure.js';

/** A variable is never taken to be smaller than this, and a start far below it stands for zero. */
const LEAST_SIZE = 1e-6;
/** An objective up to this many times its slope leaves enough digits at the usual interval. */
const USUAL_OFFSET = 1e4;

/**
 * How far each variable is moved for a difference: interval * (size + |x|). The size is 1 unless the
 * solver may scale the problem, in which case a small start is taken as the variable's own size.
 */
export class Intervals {
  central = false;
  readonly widths: Float64Array;
  private readonly sizes: Float64Array;
  private readonly adapts: boolean;
  private steepest = 1;

  constructor(
    private readonly structure: Structure,
    private readonly settings: Settings,
  ) {
    this.adapts = settings.scaling !== 'none';
    this.widths = new Float64Array(structure.n);
    this.sizes = Float64Array.from(structure.source.start, (start) =>
      this.adapts && Math.abs(start) > LEAST_SIZE / 100 ? clamp(Math.abs(start), LEAST_SIZE, 1) : 1,
    );
  }

  get relative(): number {
    return this.central
      ? this.settings.centralDifferenceInterval
      : this.settings.differenceInterval;
  }

  /** Takes the sizes from a point instead. Returns whether that changed any by much. */
  shrinkTo({ x }: Point): boolean {
    let changed = false;
    for (let j = 0; this.adapts && j < x.length; j++) {
      const size = Math.max(Math.abs(x[j]), LEAST_SIZE);
      if (size > this.sizes[j] / 100 || x[j] === 0) continue;
      this.sizes[j] = size;
      changed = true;
    }
    return changed;
  }

  /** Sets `widths`. A large constant in the objective takes digits that a wider step wins back. */
  fitTo({ x, given }: Point): void {
    const offset = this.adapts ? Math.abs(given.objective) / (USUAL_OFFSET * this.steepest) : 1;
    const interval =
      this.relative * clamp(this.central ? Math.cbrt(offset) : Math.sqrt(offset), 1, 100);
    for (let j = 0; j < x.length; j++) this.widths[j] = interval * (this.sizes[j] + Math.abs(x[j]));
  }

  observe({ given }: Point): void {
    const slope = maxNorm(given.gradient, 0, this.structure.n);
    if (slope < Infinity) this.steepest = Math.max(this.steepest, slope);
  }
}
