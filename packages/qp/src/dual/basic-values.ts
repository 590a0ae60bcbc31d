import { integers, reals, type SparseVector } from '@superbasic/sparse-la/internal';

const LEAST_WEIGHT = 1e-4;
/** Stands for an infinite bound, whose distance times zero would not be zero. */
const ENDLESS = 1e300;
/** About this many of the best rows stay on the short list. */
const SHORT_LIST = 64;

// The fields of a position's record. A loop pays for each array that it reads, so they share one.
const VALUE = 0;
const LOWER = 1;
const UPPER = 2;
const WEIGHT = 3;
const SQUARED_VIOLATION = 4;
const LISTED = 5;
const FIELDS = 6;

/**
 * The basic variables by position, and dual steepest-edge pricing among them. The merit of a
 * position is its squared violation over its weight, the squared norm of its row of B⁻¹.
 *
 * Every position with a merit above `cutoff` is on a short list, so a choice seldom looks at all.
 */
export class BasicValues {
  tolerance = 0.5;
  private readonly records: Float64Array;
  /** Where the listed records start. */
  private readonly list: Int32Array;
  private listLength = 0;
  private cutoff = 0.5;
  private readonly sample = reals(32);

  constructor(size: number) {
    this.records = reals(FIELDS * size);
    for (let i = 0; i < size; i++) this.records[FIELDS * i + WEIGHT] = 1;
    this.list = integers(size);
  }

  load(i: number, value: number, lower: number, upper: number): void {
    const { records } = this;
    const at = FIELDS * i;
    records[at + VALUE] = value;
    records[at + LOWER] = Math.max(lower, -ENDLESS);
    records[at + UPPER] = Math.min(upper, ENDLESS);
    this.review(records, at);
  }

  value(i: number): number {
    return this.records[FIELDS * i + VALUE];
  }

  /** Returns the weight that the position had. */
  replaceWeight(i: number, weight: number): number {
    const estimate = this.records[FIELDS * i + WEIGHT];
    this.records[FIELDS * i + WEIGHT] = weight;
    return estimate;
  }

  /** To be called after the value, the bounds or the weight of a record were set. */
  private review(records: Float64Array, at: number): void {
    const below = records[at + LOWER] - records[at + VALUE];
    const above = records[at + VALUE] - records[at + UPPER];
    // Without branches, which would be mispredicted half of the time.
    const violation = +(below > this.tolerance) * below + +(above > this.tolerance) * above;
    const squared = violation * violation;
    records[at + SQUARED_VIOLATION] = squared;
    if (+(squared > this.cutoff * records[at + WEIGHT]) > records[at + LISTED]) {
      records[at + LISTED] = 1;
      this.list[this.listLength++] = at;
    }
  }

  countViolated(): number {
    const { records } = this;
    let count = 0;
    for (let at = 0; at < records.length; at += FIELDS)
      count += +(records[at + SQUARED_VIOLATION] > 0);
    return count;
  }

  /** How far a value that is out of its bounds lies above the nearer one. */
  excess(i: number): number {
    const { records } = this;
    const at = FIELDS * i;
    const value = records[at + VALUE];
    return value - records[at + (value > records[at + UPPER] ? UPPER : LOWER)];
  }

  /**
   * Moves the values by the flips, and along `column` until that at `position` is on its bound.
   * Updates the weights by Forrest and Goldfarb's recurrence, and returns the step. `effects` has
   * a pair for each position: B⁻¹ times the leaving row of B⁻¹, and the fall that the flips cause.
   */
  pivot(position: number, column: SparseVector, effects: Float64Array): number {
    const { records } = this;
    const { values, indices, count } = column;
    const pivot = values[position];
    const step = (this.excess(position) - effects[2 * position + 1]) / pivot;
    const newWeight = records[FIELDS * position + WEIGHT] / (pivot * pivot);
    const cross = -2 / pivot;
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      const at = FIELDS * i;
      const entry = values[i];
      const weight = records[at + WEIGHT] + entry * (newWeight * entry + cross * effects[2 * i]);
      records[at + WEIGHT] = Math.max(weight, LEAST_WEIGHT);
      records[at + VALUE] -= step * entry + effects[2 * i + 1];
      this.review(records, at);
    }
    records[FIELDS * position + WEIGHT] = newWeight;
    return step;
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
    const { list, records, cutoff, listLength } = this;
    let best = -FIELDS;
    let bestMerit = 0;
    let kept = 0;
    for (let k = 0; k < listLength; k++) {
      const at = list[k];
      const squared = records[at + SQUARED_VIOLATION];
      const weight = records[at + WEIGHT];
      const stays = +(squared > cutoff * weight);
      records[at + LISTED] = stays;
      list[kept] = at;
      kept += stays;
      if (squared > bestMerit * weight && stays) {
        best = at;
        bestMerit = squared / weight;
      }
    }
    this.listLength = kept;
    return best / FIELDS;
  }

  private listAll(): void {
    const { records } = this;
    this.cutoff = 0;
    for (let at = 0; at < records.length; at += FIELDS)
      if (records[at + SQUARED_VIOLATION] > 0) this.review(records, at);
  }

  /** Raises the cutoff to a quantile of a sample of the list. */
  private shortenList(): void {
    const { records, sample, list, listLength } = this;
    if (listLength <= 2 * SHORT_LIST) return;
    for (let k = 0; k < sample.length; k++) {
      const at = list[Math.floor((k * listLength) / sample.length)];
      sample[k] = records[at + SQUARED_VIOLATION] / records[at + WEIGHT];
    }
    const above = Math.ceil((sample.length * SHORT_LIST) / listLength);
    this.cutoff = 0.999 * sample.sort()[sample.length - above];
  }
}
