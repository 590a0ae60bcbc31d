import { clamp } from '../../vectors.js';

/** The merit function and its slope at a step. The value is infinite where it is undefined. */
export interface Sample {
  readonly alpha: number;
  readonly value: number;
  readonly slope: number;
}

/** What a search knows of where the minimum lies, and so where it should look next. */
export class Bracket {
  private previous: Sample;
  /** The minimum lies between `best` and this, once it is known. */
  private other: Sample | undefined = undefined;

  constructor(public best: Sample) {
    this.previous = best;
  }

  get isClosed(): boolean {
    return this.other !== undefined;
  }

  accept(sample: Sample): void {
    if (sample.slope * (sample.alpha - this.best.alpha) >= 0) this.other = this.best;
    this.previous = this.best;
    this.best = sample;
  }

  reject(sample: Sample): void {
    this.other = sample;
  }

  next(): number {
    return this.other ? interpolate(this.best, this.other) : extrapolate(this.previous, this.best);
  }
}

/** The minimiser of the cubic through two samples, or NaN if it has none. */
function cubicMinimiser(a: Sample, b: Sample): number {
  const width = b.alpha - a.alpha;
  const theta = a.slope + b.slope - (3 * (b.value - a.value)) / width;
  const root = Math.sign(width) * Math.sqrt(theta * theta - a.slope * b.slope);
  return b.alpha - (width * (b.slope + root - theta)) / (b.slope - a.slope + 2 * root);
}

function interpolate(best: Sample, other: Sample): number {
  const width = other.alpha - best.alpha;
  const cubic = (cubicMinimiser(best, other) - best.alpha) / width;
  const rise = other.value - best.value - best.slope * width;
  const quadratic = (-best.slope * width) / (2 * rise);
  // Moré and Thuente: a cubic is too long a step when the function grows faster than one.
  const fraction = other.value <= best.value || cubic < quadratic ? cubic : (cubic + quadratic) / 2;
  return best.alpha + width * (Number.isNaN(fraction) ? 0.3 : clamp(fraction, 0.05, 0.8));
}

function extrapolate(previous: Sample, best: Sample): number {
  const cubic = cubicMinimiser(previous, best);
  const most = 10 * best.alpha;
  return cubic > best.alpha ? clamp(cubic, 1.5 * best.alpha, most) : most;
}
