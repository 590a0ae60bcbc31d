import { bytes, integers, reals, type SparseVector } from '@superbasic/sparse-la/internal';

const LEAST_WEIGHT = 1e-4;
/** Stands for an infinite bound, whose distance times zero would not be zero. */
const ENDLESS = 1e300;
/** About this many of the best rows stay on the short list. */
const SHORT_LIST = 64;

/**
 * The basic variables by position, and dual steepest-edge pricing among them. The merit of a
 * position is its squared violation over its weight, the squared norm of its row of B⁻¹.
 *
 * Every position with a merit above `cutoff` is on a short list, so a choice seldom looks at all.
 */
export class BasicValues {
  readonly value: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly weight: Float64Array;
  tolerance = 0.5;
  private readonly squaredViolation: Float64Array;
  private readonly list: Int32Array;
  private readonly listed: Uint8Array;
  private listLength = 0;
  private cutoff = 0.5;
  private readonly sample = reals(32);

  constructor(size: number) {
    this.value = reals(size);
    this.lower = reals(size);
    this.upper = reals(size);
    this.weight = reals(size).fill(1);
    this.squaredViolation = reals(size);
    this.list = integers(size);
    this.listed = bytes(size);
  }

  load(i: number, value: number, lower: number, upper: number): void {
    this.value[i] = value;
    this.lower[i] = Math.max(lower, -ENDLESS);
    this.upper[i] = Math.min(upper, ENDLESS);
    this.review(i);
  }

  /** To be called after the value, the bounds or the weight of a position were set. */
  private review(i: number): void {
    const below = this.lower[i] - this.value[i];
    const above = this.value[i] - this.upper[i];
    // Without branches, which would be mispredicted half of the time.
    const violation = +(below > this.tolerance) * below + +(above > this.tolerance) * above;
    const squared = violation * violation;
    this.squaredViolation[i] = squared;
    if (+(squared > this.cutoff * this.weight[i]) > this.listed[i]) {
      this.listed[i] = 1;
      this.list[this.listLength++] = i;
    }
  }

  countViolated(): number {
    const { squaredViolation } = this;
    let count = 0;
    for (let i = 0; i < squaredViolation.length; i++) count += +(squaredViolation[i] > 0);
    return count;
  }

  /** How far a value that is out of its bounds lies above the nearer one. */
  excess(i: number): number {
    return this.value[i] - (this.value[i] > this.upper[i] ? this.upper[i] : this.lower[i]);
  }

  /** value -= step * column. */
  move({ values, indices, count }: SparseVector, step: number): void {
    const { value } = this;
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      value[i] -= step * values[i];
      this.review(i);
    }
  }

  /**
   * Moves likewise, and updates the weights for a pivot at `position` in `column`, by Forrest and
   * Goldfarb's recurrence. `products` is B⁻¹ times the row of B⁻¹ at that position.
   */
  pivot(position: number, column: SparseVector, step: number, products: Float64Array): void {
    const { value, weight } = this;
    const { values, indices, count } = column;
    const pivot = values[position];
    const newWeight = weight[position] / (pivot * pivot);
    const cross = -2 / pivot;
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      const entry = values[i];
      const updated = weight[i] + entry * (newWeight * entry + cross * products[i]);
      weight[i] = Math.max(updated, LEAST_WEIGHT);
      value[i] -= step * entry;
      this.review(i);
    }
    weight[position] = newWeight;
  }

  /** The position of best merit, or -1 if all are within their bounds. */
  choose(): number {
    const best = this.chooseFromList();
    if (this.listLength > 8 * SHORT_LIST || (best < 0 && this.cutoff > 0)) {
      if (best < 0) this.listAll();
      this.shortenList();
      return this.chooseFromList();
    }
    return best;
  }

  private chooseFromList(): number {
    const { list, listed, squaredViolation, weight, cutoff, listLength } = this;
    let best = -1;
    let bestMerit = 0;
    let kept = 0;
    for (let k = 0; k < listLength; k++) {
      const i = list[k];
      if (!(squaredViolation[i] > cutoff * weight[i])) {
        listed[i] = 0;
        continue;
      }
      list[kept++] = i;
      if (squaredViolation[i] > bestMerit * weight[i]) {
        best = i;
        bestMerit = squaredViolation[i] / weight[i];
      }
    }
    this.listLength = kept;
    return best;
  }

  private listAll(): void {
    this.cutoff = 0;
    for (let i = 0; i < this.value.length; i++) if (this.squaredViolation[i] > 0) this.review(i);
  }

  /** Raises the cutoff to a quantile of a sample of the list. */
  private shortenList(): void {
    const { sample, list, listLength } = this;
    if (listLength <= 2 * SHORT_LIST) return;
    for (let k = 0; k < sample.length; k++) {
      const i = list[Math.floor((k * listLength) / sample.length)];
      sample[k] = this.squaredViolation[i] / this.weight[i];
    }
    const above = Math.ceil((sample.length * SHORT_LIST) / listLength);
    this.cutoff = 0.999 * sample.sort()[sample.length - above];
  }
}
