import { reals } from '@superbasic/sparse-la/internal';

const REWEIGHTINGS = 12;
const MOST_STEPS = 25;
/** Within this many powers of two of 1, a misfit counts by its square, and beyond by its size. */
const NEAR = 2;

/** Asks for value * factor[a] * factor[b] / factor[c] to be 1. */
interface Datum {
  readonly logarithm: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
  /** The weights of a product below and above 1. */
  readonly below: number;
  readonly above: number;
}

/**
 * Scale factors that fit data in the logarithms, as Curtis and Reid's do, but by least absolute
 * misfit, so that the rest outvote a stray datum. The fit is convex: any start gives the same.
 */
export class LogFit {
  /** The index of a factor that is always 1. */
  readonly none: number;
  private readonly logarithms: Float64Array;
  private readonly data: Datum[] = [];

  constructor(start: readonly number[]) {
    this.none = start.length;
    this.logarithms = Float64Array.from([...start, 1], Math.log2);
  }

  add(value: number, a: number, b: number, c: number, below: number, above: number): void {
    if (value === 0) return;
    this.data.push({ logarithm: Math.log2(Math.abs(value)), a, b, c, below, above });
  }

  solve(): Float64Array {
    const weights = reals(this.data.length);
    for (let round = 0; round < REWEIGHTINGS; round++) this.improve(weights, round === 0);
    return this.logarithms.map((logarithm) => 2 ** logarithm);
  }

  /** Weighted least squares, by conjugate gradients with a diagonal preconditioner. */
  private improve(weights: Float64Array, isFirst: boolean): void {
    const { data, logarithms, none } = this;
    const [residual, diagonal, direction, product] = [0, 0, 0, 0].map(() => reals(none + 1));
    data.forEach((datum, k) => {
      const misfit = datum.logarithm + combine(datum, logarithms);
      const side = misfit < 0 ? datum.below : datum.above;
      weights[k] = isFirst
        ? Math.min(datum.below, datum.above)
        : side / Math.max(NEAR, Math.abs(misfit));
      spread(datum, -weights[k] * misfit, residual);
      diagonal[datum.a] += weights[k];
      diagonal[datum.b] += weights[k];
      diagonal[datum.c] += weights[k];
    });
    for (let step = 0, last = Infinity; step < MOST_STEPS; step++) {
      let norm = 0;
      for (let j = 0; j < none; j++) norm += residual[j] ** 2 / (diagonal[j] || 1);
      if (norm < 1e-6) return;
      for (let j = 0; j < none; j++) {
        direction[j] = residual[j] / (diagonal[j] || 1) + (norm / last) * direction[j];
      }
      last = norm;
      product.fill(0);
      let curvature = 0;
      for (let k = 0; k < data.length; k++) {
        const change = combine(data[k], direction);
        curvature += weights[k] * change * change;
        spread(data[k], weights[k] * change, product);
      }
      for (let j = 0; j < none; j++) {
        logarithms[j] += (norm / curvature) * direction[j];
        residual[j] -= (norm / curvature) * product[j];
      }
    }
  }
}

function combine({ a, b, c }: Datum, vector: Float64Array): number {
  return vector[a] + vector[b] - vector[c];
}

function spread({ a, b, c }: Datum, amount: number, vector: Float64Array): void {
  vector[a] += amount;
  vector[b] += amount;
  vector[c] -= amount;
}
