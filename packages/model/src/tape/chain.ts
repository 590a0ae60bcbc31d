import { integers, reals } from '@superbasic/sparse-la/internal';
import { doubled, sortRange } from '../storage.js';

/**
 * Gradients, one to a row, by leaves. Leaf j < n is a variable. Leaf n + k is cut k: a quantity
 * that is treated as a variable, and whose own gradient is another row, by earlier leaves.
 */
export interface SparseRows {
  readonly start: Int32Array;
  readonly leaf: Int32Array;
  readonly value: Float64Array;
}

/** The chain rule through cuts: chosen rows, by the variables alone and in their order. */
export class Chain implements SparseRows {
  readonly start: Int32Array;
  leaf: Int32Array;
  readonly value: Float64Array;
  /** False if the set-up stopped at its limit, and the chain is of no use. */
  readonly complete: boolean;
  /** For each chosen row, the cuts under it, in order. */
  private readonly cutStart: Int32Array;
  private cuts: Int32Array;
  private readonly work: Float64Array;

  constructor(
    private readonly local: SparseRows,
    private readonly variables: number,
    private readonly rowOfCut: readonly number[],
    private readonly chosen: readonly number[],
    limit: number,
  ) {
    this.start = integers(chosen.length + 1);
    this.cutStart = integers(chosen.length + 1);
    this.leaf = integers(chosen.length);
    this.cuts = integers(chosen.length);
    this.work = reals(variables + rowOfCut.length);
    const seenBy = integers(this.work.length).fill(-1);
    let k = 0;
    while (k < chosen.length && this.start[k] + this.cutStart[k] <= limit) this.trace(k++, seenBy);
    this.complete = k === chosen.length;
    this.value = reals(this.start[chosen.length]);
  }

  /** To be called when the local rows have changed. */
  update(): void {
    const { start, leaf, value, cutStart, cuts, work, chosen, rowOfCut, variables } = this;
    for (let k = 0; k < chosen.length; k++) {
      addRow(this.local, chosen[k], 1, work);
      for (let p = cutStart[k + 1] - 1; p >= cutStart[k]; p--) {
        addRow(this.local, rowOfCut[cuts[p] - variables], work[cuts[p]], work);
        work[cuts[p]] = 0;
      }
      takeEntries(work, leaf, start[k], start[k + 1], value);
    }
  }

  /** A breadth-first search from chosen row k, with its list of cuts as the queue. */
  private trace(k: number, seenBy: Int32Array): void {
    const { local, start, cutStart, variables } = this;
    let entries = start[k];
    let found = cutStart[k];
    let row = this.chosen[k];
    for (let next = found; ; row = this.rowOfCut[this.cuts[next++] - variables]) {
      for (let p = local.start[row]; p < local.start[row + 1]; p++) {
        const leaf = local.leaf[p];
        if (seenBy[leaf] === k) continue;
        seenBy[leaf] = k;
        if (entries === this.leaf.length) this.leaf = doubled(this.leaf);
        if (found === this.cuts.length) this.cuts = doubled(this.cuts);
        if (leaf < variables) this.leaf[entries++] = leaf;
        else this.cuts[found++] = leaf;
      }
      if (next === found) break;
    }
    sortRange(this.leaf, start[k], entries);
    sortRange(this.cuts, cutStart[k], found);
    start[k + 1] = entries;
    cutStart[k + 1] = found;
  }
}

/** work += scale * row. A zero scale adds nothing, even to a row that is undefined. */
export function addRow(rows: SparseRows, row: number, scale: number, work: Float64Array): void {
  if (scale === 0) return;
  const { start, leaf, value } = rows;
  for (let p = start[row], end = start[row + 1]; p < end; p++) work[leaf[p]] += scale * value[p];
}

/** Moves the listed entries of `work` to `value`, and leaves zeros. */
export function takeEntries(
  work: Float64Array,
  leaf: Int32Array,
  from: number,
  to: number,
  value: Float64Array,
): void {
  for (let p = from; p < to; p++) {
    value[p] = work[leaf[p]];
    work[leaf[p]] = 0;
  }
}
