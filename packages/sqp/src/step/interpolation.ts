import { T } from '../tune.js';
import { clamp } from '../vectors.js';

/** The merit function and its slope at a step. */
export interface Sample {
  readonly alpha: number;
  readonly value: number;
  readonly slope: number;
}

/** The minimiser of the cubic through two samples, or NaN if it has none. */
function cubicMinimiser(a: Sample, b: Sample): number {
  const width = b.alpha - a.alpha;
  const theta = a.slope + b.slope - (3 * (b.value - a.value)) / width;
  const root = Math.sign(width) * Math.sqrt(theta * theta - a.slope * b.slope);
  return b.alpha - (width * (b.slope + root - theta)) / (b.slope - a.slope + 2 * root);
}

/** A step between the best sample so far and the other end of its bracket. */
export function interpolate(best: Sample, other: Sample): number {
  const width = other.alpha - best.alpha;
  const cubic = (cubicMinimiser(best, other) - best.alpha) / width;
  const rise = other.value - best.value - best.slope * width;
  const quadratic = (-best.slope * width) / (2 * rise);
  // Moré and Thuente: a cubic is too bold when the function grows faster than one.
  const fraction = other.value <= best.value || cubic < quadratic ? cubic : (cubic + quadratic) / 2;
  return (
    best.alpha + width * (Number.isNaN(fraction) ? 0.3 : clamp(fraction, T.lo ?? 0.05, T.hi ?? 0.8))
  );
}

/** A step beyond `best`, where the function is still falling. */
export function extrapolate(previous: Sample, best: Sample): number {
  const cubic = cubicMinimiser(previous, best);
  const most = (T.ex ?? 10) * best.alpha;
  return cubic > best.alpha ? clamp(cubic, 1.5 * best.alpha, most) : most;
}
