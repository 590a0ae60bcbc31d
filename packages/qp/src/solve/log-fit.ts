import { copyOf, integers, reals } from '@superbasic/sparse-la/internal';

const REWEIGHTINGS = 12;
const MOST_STEPS = 25;
/** The next weights change the problem, so a squared residual need only fall by this. */
const REDUCTION = 1e-3;
/** Within this many powers of two of 1, a misfit counts by its square, and beyond by its size. */
const NEAR = 2;
/** The factors will be rounded to powers of two, so a fit that moves less than this is done. */
const SETTLED = 0.15;

/**
 * Scale factors that fit data in the logarithms, as Curtis and Reid's do, but by least absolute
 * misfit, so that the rest outvote a stray datum. The fit is convex: any start gives the same.
 */
export class LogFit {
  /** The index of a factor that is always 1. */
  readonly none: number;
  private readonly logarithms: Float64Array;
  /** For each datum, its three factors; and its logarithm and two weights. */
  private readonly factors: Int32Array;
  private readonly data: Float64Array;
  private count = 0;

  constructor(start: readonly number[], mostData: number) {
    this.none = start.length;
    this.logarithms = Float64Array.from([...start, 1], Math.log2);
    this.factors = integers(3 * mostData);
    this.data = reals(3 * mostData);
  }

  /** Asks for value * factor[a] * factor[b] / factor[c] to be 1, with weights for either side. */
  add(value: number, a: number, b: number, c: number, below: number, above: number): void {
    if (value === 0) return;
    const { factors, data } = this;
    const at = 3 * this.count++;
    factors[at] = a;
    factors[at + 1] = b;
    factors[at + 2] = c;
    data[at] = Math.log2(Math.abs(value));
    data[at + 1] = below;
    data[at + 2] = above;
  }

  solve(): Float64Array {
    const { logarithms } = this;
    const weights = reals(this.count);
    for (let round = 0; round < REWEIGHTINGS; round++) {
      const before = copyOf(logarithms);
      this.improve(weights, round === 0);
      if (round > 0 && before.every((old, j) => Math.abs(old - logarithms[j]) < SETTLED)) break;
    }
    return logarithms.map((logarithm) => 2 ** logarithm);
  }

  /** Weighted least squares, by conjugate gradients with a diagonal preconditioner. */
  private improve(weights: Float64Array, isFirst: boolean): void {
    const { factors, data, logarithms, none } = this;
    const [residual, diagonal, direction, product] = [0, 0, 0, 0].map(() => reals(none + 1));
    for (let k = 0, at = 0; k < weights.length; k++, at += 3) {
      const misfit = data[at] + combine(factors, at, logarithms);
      const below = data[at + 1];
      const above = data[at + 2];
      weights[k] = isFirst
        ? Math.min(below, above)
        : (misfit < 0 ? below : above) / Math.max(NEAR, Math.abs(misfit));
      spread(factors, at, -weights[k] * misfit, residual);
      for (let p = at; p < at + 3; p++) diagonal[factors[p]] += weights[k];
    }
    for (let step = 0, last = Infinity, enough = 0; step < MOST_STEPS; step++) {
      let norm = 0;
      for (let j = 0; j < none; j++) norm += (residual[j] * residual[j]) / (diagonal[j] || 1);
      if (step === 0) enough = Math.max(1e-6, REDUCTION * norm);
      if (norm < enough) return;
      for (let j = 0; j < none; j++) {
        direction[j] = residual[j] / (diagonal[j] || 1) + (norm / last) * direction[j];
      }
      last = norm;
      const length = norm / this.multiply(weights, direction, product);
      for (let j = 0; j < none; j++) {
        logarithms[j] += length * direction[j];
        residual[j] -= length * product[j];
      }
    }
  }

  /** Multiplies by the matrix of the normal equations, and returns the curvature along `direction`. */
  private multiply(weights: Float64Array, direction: Float64Array, product: Float64Array): number {
    const { factors } = this;
    product.fill(0);
    let curvature = 0;
    for (let k = 0; k < weights.length; k++) {
      const change = combine(factors, 3 * k, direction);
      curvature += weights[k] * change * change;
      spread(factors, 3 * k, weights[k] * change, product);
    }
    return curvature;
  }
}

function combine(factors: Int32Array, at: number, vector: Float64Array): number {
  return vector[factors[at]] + vector[factors[at + 1]] - vector[factors[at + 2]];
}

function spread(factors: Int32Array, at: number, amount: number, vector: Float64Array): void {
  vector[factors[at]] += amount;
  vector[factors[at + 1]] += amount;
  vector[factors[at + 2]] -= amount;
}
