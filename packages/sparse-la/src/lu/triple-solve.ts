import { integers, reals } from '../pool.js';
import type { SparseVector } from '../sparse-vector.js';
import type { Lines } from './lines.js';
import type { RowEtas } from './row-etas.js';
import { DROP_TOLERANCE, STEP_COST } from './substitution.js';

/**
 * The passes of a solve B x = b for the three right-hand sides of a dual simplex step at once. Most
 * of a solve's time goes in finding each line and its entries, and the three share that.
 *
 * Step k has its three values from `values[3 * k]` on, and a bit that says if any may be nonzero.
 * In the inner loops, `| 0` spares those indices a test for overflow.
 */
export class TripleSolve {
  /** The entries visited so far, with an allowance for each step. */
  work = 0.5;
  private negligible = 0.5;
  private readonly values: Float64Array;
  /** The bits fill `words` entries. Then comes a flag for each 2^10 steps, set if any bit may be. */
  private readonly bits: Int32Array;
  private readonly words: number;
  /** A bit for each step that has multipliers in L. */
  private readonly hasMultipliers: Int32Array;

  constructor(steps: number) {
    this.values = reals(3 * steps);
    this.words = (steps >> 5) + 1;
    this.bits = integers(this.words + (steps >> 10) + 1);
    this.hasMultipliers = integers(this.words);
  }

  /** To be called after each factorisation. */
  prepare({ start, end }: Lines, steps: number): void {
    const { hasMultipliers } = this;
    hasMultipliers.fill(0);
    for (let k = 0; k < steps; k++) hasMultipliers[k >> 5] |= +(end[k] > start[k]) << k;
  }

  /** Copies in right-hand side 0, 1 or 2. The size of the first says what is negligible. */
  load(side: number, { values: entries, indices, count }: SparseVector, stepOf: Int32Array): void {
    const { values, bits, words } = this;
    let largest = 0;
    for (let t = 0; t < count; t++) {
      const i = indices[t];
      const k = stepOf[i];
      const size = Math.abs(entries[i]);
      if (size > largest) largest = size;
      values[3 * k + side] = entries[i];
      bits[k >> 5] |= 1 << k;
      bits[words + (k >> 10)] = 1;
    }
    if (side === 0) this.negligible = DROP_TOLERANCE * Math.min(1, largest);
  }

  /** The pass up L. */
  forward(lower: Lines): void {
    const { values, bits, words, hasMultipliers, negligible } = this;
    const { start, end, index, value } = lower;
    let effort = 0;
    for (let word = 0; word < words; word++) {
      if (bits[words + (word >> 5)] === 0) {
        word |= 31;
        continue;
      }
      const useful = hasMultipliers[word];
      for (let pending = bits[word] & useful; pending !== 0; ) {
        const bit = 31 - Math.clz32(pending & -pending);
        const k = (word << 5) | bit;
        const x = values[3 * k];
        const y = values[3 * k + 1];
        const z = values[3 * k + 2];
        if (Math.abs(x) + Math.abs(y) + Math.abs(z) > negligible) {
          const last = end[k];
          effort += last - start[k];
          for (let p = start[k]; p < last; p++) {
            const i = index[p];
            const entry = value[p];
            const at = (3 * i) | 0;
            values[at] -= x * entry;
            values[(at + 1) | 0] -= y * entry;
            values[(at + 2) | 0] -= z * entry;
            bits[i >> 5] |= 1 << i;
            bits[words + (i >> 10)] = 1;
          }
        }
        pending = bits[word] & useful & (-2 << bit);
      }
    }
    this.work += 3 * effort;
  }

  applyEtas({ lines, firstStep, retired, count }: RowEtas): void {
    const { values, bits, words } = this;
    const { start, end, index, value } = lines;
    for (let t = 0; t < count; t++) {
      const from = 3 * retired[t];
      let x = values[from];
      let y = values[from + 1];
      let z = values[from + 2];
      values[from] = values[from + 1] = values[from + 2] = 0;
      for (let p = start[t], last = end[t]; p < last; p++) {
        const at = (3 * index[p]) | 0;
        const entry = value[p];
        x -= entry * values[at];
        y -= entry * values[(at + 1) | 0];
        z -= entry * values[(at + 2) | 0];
      }
      const k = firstStep + t;
      values[3 * k] = x;
      values[3 * k + 1] = y;
      values[3 * k + 2] = z;
      bits[k >> 5] |= +(Math.abs(x) + Math.abs(y) + Math.abs(z) > 0) << k;
      bits[words + (k >> 10)] = 1;
    }
  }

  /** Writes the first side over the last of `lines`, which is to be the column of step `line`. */
  record(lines: Lines, line: number): void {
    const { values, bits, words, negligible } = this;
    lines.used = lines.limit[line - 1];
    let end = lines.open(line, line + 1);
    const { index, value } = lines;
    for (let word = 0; word < words; word++) {
      if (bits[words + (word >> 5)] === 0) {
        word |= 31;
        continue;
      }
      for (let pending = bits[word]; pending !== 0; pending &= (pending - 1) | 0) {
        const k = (word << 5) | (31 - Math.clz32(pending & -pending));
        const x = values[3 * k];
        index[end] = k;
        value[end] = x;
        end += +!(Math.abs(x) <= negligible);
      }
    }
    lines.close(line, end);
  }

  /**
   * The pass down U, which leaves this zero. `first` lists the places where it or the third result
   * is nonzero, and the other two are set at least there.
   */
  backward(
    { start, end, index, value }: Lines,
    scale: Float64Array,
    label: Int32Array,
    first: SparseVector,
    others: Float64Array,
  ): void {
    const { values, bits, words, negligible } = this;
    const { values: entries, indices } = first;
    let count = 0;
    let effort = 0;
    for (let word = words - 1; word >= 0; word--) {
      if (bits[words + (word >> 5)] === 0) {
        word &= ~31;
        continue;
      }
      for (let pending = bits[word]; pending !== 0; ) {
        const bit = 31 - Math.clz32(pending);
        const k = (word << 5) | bit;
        pending ^= 1 << bit;
        const here = (3 * k) | 0;
        let x = values[here];
        let y = values[(here + 1) | 0];
        let z = values[(here + 2) | 0];
        values[here] = values[(here + 1) | 0] = values[(here + 2) | 0] = 0;
        const hasFirst = +!(Math.abs(x) <= negligible);
        const hasThird = +!(Math.abs(z) <= negligible);
        const inverse = scale[k];
        if ((+(inverse !== 0) & (hasFirst | hasThird | +(Math.abs(y) > negligible))) === 0)
          continue;
        x *= hasFirst * inverse;
        y *= inverse;
        z *= hasThird * inverse;
        const place = label[k];
        entries[place] = x;
        others[place << 1] = y;
        others[(place << 1) | 1] = z;
        indices[count] = place;
        count += hasFirst | hasThird;
        const last = end[k];
        let p = start[k];
        if (p === last) continue;
        effort += last - p;
        for (; p < last; p++) {
          const i = index[p];
          const entry = value[p];
          const at = (3 * i) | 0;
          values[at] -= x * entry;
          values[(at + 1) | 0] -= y * entry;
          values[(at + 2) | 0] -= z * entry;
          bits[i >> 5] |= 1 << i;
          bits[words + (i >> 10)] = 1;
        }
        pending = bits[word] & ~(-1 << bit);
      }
      bits[word] = 0;
      if ((word & 31) === 0) bits[words + (word >> 5)] = 0;
    }
    first.count = count;
    this.work += 3 * effort + 2 * STEP_COST * count;
  }
}
