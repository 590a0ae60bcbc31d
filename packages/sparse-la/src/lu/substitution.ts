import { integers, reals } from '../pool.js';
import type { SparseVector } from '../sparse-vector.js';
import type { Lines } from './lines.js';

/** Sparse solves drop entries this small, or this much smaller than a small right-hand side. */
export const DROP_TOLERANCE = 1e-14;
/** Marks stop paying once there is one for this many remaining steps. */
const STEPS_PER_MARK = 8;
/** A nonzero of the result costs about as much as this many entries of a factor. */
export const STEP_COST = 12;

/**
 * Triangular solves on one vector that is indexed by pivot step. A solve is a pass `up` the steps
 * and then a pass `down` them.
 *
 * A bit for each step, and flags for each 2^10 and each region of 2^15, say where the vector may be
 * nonzero. A pass thus visits only those steps, in order and with no search of the graph. When the
 * marks have cost more than looking at every remaining step would, the pass does that instead.
 */
export class Substitution {
  readonly values: Float64Array;
  /** The steps that `up` found nonzero: the first `count`. */
  readonly found: Int32Array;
  count = 0;
  /** Entries of this size or less become zero. */
  negligible = 0.5;
  /** The entries visited so far, with an allowance for each step. */
  work = 0.5;
  private readonly bits: Int32Array;
  /** Where the flags and regions begin in `bits`. A loop pays for each array, so they share one. */
  private readonly flags: number;
  private readonly regions: number;

  constructor(capacity: number) {
    this.values = reals(capacity);
    this.found = integers(capacity);
    this.flags = (capacity >> 5) + 1;
    this.regions = this.flags + (capacity >> 10) + 1;
    this.bits = integers(this.regions + (capacity >> 15) + 1);
  }

  /** Says that the entry for `step` may be nonzero. */
  mark(step: number): void {
    this.bits[step >> 5] |= 1 << step;
    this.bits[this.flags + (step >> 10)] = this.bits[this.regions + (step >> 15)] = 1;
  }

  /** Takes the entries out of `source`, and returns their number. */
  load(source: SparseVector, stepOf: Int32Array): number {
    const { values, indices, count } = source;
    let largest = 0;
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      const size = Math.abs(values[i]);
      if (size > largest) largest = size;
      this.values[stepOf[i]] += values[i];
      this.mark(stepOf[i]);
      values[i] = 0;
    }
    this.negligible = DROP_TOLERANCE * Math.min(1, largest);
    return count;
  }

  loadUnit(step: number): void {
    this.values[step] = 1;
    this.mark(step);
    this.negligible = DROP_TOLERANCE;
  }

  /** Takes the entries out of a plain array, unmarked, for `upFrom(0)`. None will be dropped. */
  loadDense(source: Float64Array, stepOf: Int32Array): void {
    const { values } = this;
    for (let i = 0; i < stepOf.length; i++) {
      values[stepOf[i]] = source[i];
      source[i] = 0;
    }
    this.count = 0;
    this.negligible = 0;
  }

  /** For k ascending: v[k] *= scale[k], then v -= v[k] * line k. `seeds` entries are marked. */
  up(lines: Lines, scale: Float64Array, steps: number, seeds: number): void {
    const { values, found, bits, flags, regions, negligible } = this;
    const { start, end, index, value } = lines;
    let count = 0;
    let effort = seeds;
    let word = 0;
    for (; word << 5 < steps; word++) {
      if (bits[flags + (word >> 5)] === 0) {
        word |= bits[regions + (word >> 10)] === 0 ? 1023 : 31;
        continue;
      }
      if (STEPS_PER_MARK * effort > steps - (word << 5)) break;
      for (let pending = bits[word]; pending !== 0; ) {
        const bit = 31 - Math.clz32(pending & -pending);
        const k = (word << 5) | bit;
        const x = Math.abs(values[k]) <= negligible ? 0 : values[k] * scale[k];
        values[k] = x;
        if (x !== 0) {
          found[count++] = k;
          const last = end[k];
          effort += last - start[k];
          for (let p = start[k]; p < last; p++) {
            const i = index[p];
            values[i] -= x * value[p];
            bits[i >> 5] |= 1 << i;
            bits[flags + (i >> 10)] = bits[regions + (i >> 15)] = 1;
          }
        }
        pending = bits[word] & (-2 << bit);
      }
    }
    this.count = count;
    this.work += effort;
    if (word << 5 < steps) this.upFrom(word << 5, lines, scale, steps);
  }

  /** The rest of `up`, for entries that need not be marked. */
  upFrom(first: number, lines: Lines, scale: Float64Array, steps: number): void {
    const { values, found, bits, flags, regions, negligible } = this;
    const { start, end, index, value } = lines;
    let count = this.count;
    let effort = steps - first;
    for (let k = first; k < steps; k++) {
      if (values[k] === 0) continue;
      const x = Math.abs(values[k]) <= negligible ? 0 : values[k] * scale[k];
      values[k] = x;
      if (x === 0) continue;
      found[count++] = k;
      bits[k >> 5] |= 1 << k;
      bits[flags + (k >> 10)] = bits[regions + (k >> 15)] = 1;
      const last = end[k];
      effort += last - start[k];
      for (let p = start[k]; p < last; p++) values[index[p]] -= x * value[p];
    }
    this.count = count;
    this.work += effort;
  }

  /** Writes what `up` found, scaled and but for one step, over the last of `lines`. */
  record(lines: Lines, line: number, omitted: number, scale: number): void {
    const { values, found, count } = this;
    lines.used = line === 0 ? 0 : lines.limit[line - 1];
    let end = lines.open(line, count);
    const { index, value } = lines;
    for (let k = 0; k < count; k++) {
      const step = found[k];
      if (step === omitted || values[step] === 0) continue;
      index[end] = step;
      value[end++] = scale * values[step];
    }
    lines.close(line, end);
  }

  /** Zeroes what `up` found. Its marks cost the next solve a little time, and nothing else. */
  discard(): void {
    for (let k = 0; k < this.count; k++) this.values[this.found[k]] = 0;
  }

  /**
   * Like `up`, for k descending, and leaves this vector zero: entry k moves to `result[label[k]]`,
   * and that place is listed in `places`. Returns how many are.
   */
  down(
    lines: Lines,
    scale: Float64Array,
    steps: number,
    label: Int32Array,
    result: Float64Array,
    places: Int32Array,
  ): number {
    const { values, bits, flags, regions, negligible } = this;
    const { start, end, index, value } = lines;
    let count = 0;
    let effort = this.count;
    let word = flags - 1;
    for (; word >= 0; word--) {
      if (bits[flags + (word >> 5)] === 0) {
        word &= bits[regions + (word >> 10)] === 0 ? ~1023 : ~31;
        if ((word & 1023) === 0) bits[regions + (word >> 10)] = 0;
        continue;
      }
      if (STEPS_PER_MARK * effort > (word + 1) << 5) break;
      while (bits[word] !== 0) {
        const bit = 31 - Math.clz32(bits[word]);
        bits[word] ^= 1 << bit;
        const k = (word << 5) | bit;
        const x = Math.abs(values[k]) <= negligible ? 0 : values[k] * scale[k];
        values[k] = 0;
        if (x === 0) continue;
        result[label[k]] = x;
        places[count++] = label[k];
        const last = end[k];
        effort += last - start[k];
        for (let p = start[k]; p < last; p++) {
          const i = index[p];
          values[i] -= x * value[p];
          bits[i >> 5] |= 1 << i;
          bits[flags + (i >> 10)] = bits[regions + (i >> 15)] = 1;
        }
      }
      if ((word & 31) === 0) bits[flags + (word >> 5)] = 0;
      if ((word & 1023) === 0) bits[regions + (word >> 10)] = 0;
    }

    for (let k = Math.min(steps, (word + 1) << 5) - 1; k >= 0; k--) {
      if (values[k] === 0) continue;
      const x = Math.abs(values[k]) <= negligible ? 0 : values[k] * scale[k];
      values[k] = 0;
      if (x === 0) continue;
      result[label[k]] = x;
      places[count++] = label[k];
      const last = end[k];
      effort += last - start[k];
      for (let p = start[k]; p < last; p++) values[index[p]] -= x * value[p];
    }
    this.work += effort + ((word + 1) << 5) + STEP_COST * count;
    for (; word >= 0; word--) {
      bits[word] = bits[flags + (word >> 5)] = bits[regions + (word >> 10)] = 0;
    }
    return count;
  }
}
