import { integers, reals } from '@superbasic/sparse-la/internal';
import { doubled } from '../storage.js';
import { type SparseRows, takeEntries } from '../tape/chain.js';
import type { Symmetric } from './curvature.js';

/** A Hessian with more entries, or more multiplications, is not worth having. */
export const MOST_ENTRIES = 10_000_000;
const MOST_WORK = 2e9;

/** Lists of pairs (a row of G, a place in an array of values), one list to a key. */
interface Index {
  readonly start: Int32Array;
  readonly row: Int32Array;
  readonly place: Int32Array;
}

/**
 * The upper triangle of G'WG, a column at a time: column j is G'(W g), where g is column j of G.
 * It stores nothing for each multiplication, so its memory follows the nonzeros.
 */
export class Congruence {
  count = 0;
  rows: Int32Array;
  readonly columns: Int32Array;
  /** False if the product is too large, and this is of no use. */
  readonly complete: boolean;
  private readonly columnStart: Int32Array;
  /** W by rows, with both triangles. */
  private readonly links: Index;
  /** G by columns, without the rows that W ignores. */
  private readonly transpose: Index;
  private readonly reached: Int32Array;
  private readonly rowWork: Float64Array;
  private readonly leafWork: Float64Array;

  constructor(
    private readonly g: SparseRows,
    rowCount: number,
    private readonly leafCount: number,
    private readonly w: Symmetric,
  ) {
    this.links = linksOf(w, rowCount);
    this.transpose = transposeOf(g, this.links, leafCount);
    this.columnStart = integers(leafCount + 1);
    this.rows = integers(leafCount + 2 * this.transpose.row.length);
    this.reached = integers(this.links.row.length);
    this.rowWork = reals(rowCount);
    this.leafWork = reals(leafCount);
    this.complete = !isHopeless(g, w) && this.findPattern();
    this.rows = this.rows.subarray(0, this.count);
    this.columns = integers(this.count);
    for (let j = 0, p = 0; p < this.count; p++) {
      while (p === this.columnStart[j + 1]) j++;
      this.columns[p] = j;
    }
  }

  multiply(values: Float64Array): void {
    const { links, transpose, columnStart, reached, rowWork, leafWork, rows } = this;
    const { start, leaf, value } = this.g;
    const { weights } = this.w;
    for (let j = 0; j < this.leafCount; j++) {
      let count = 0;
      for (let p = transpose.start[j], last = transpose.start[j + 1]; p < last; p++) {
        const entry = value[transpose.place[p]];
        const from = transpose.row[p];
        if (entry === 0) continue;
        for (let q = links.start[from], end = links.start[from + 1]; q < end; q++) {
          const weight = weights[links.place[q]];
          if (weight === 0) continue;
          const row = links.row[q];
          if (rowWork[row] === 0) reached[count++] = row;
          rowWork[row] += weight * entry;
        }
      }
      for (let k = 0; k < count; k++) {
        const row = reached[k];
        const scale = rowWork[row];
        rowWork[row] = 0;
        for (let p = start[row], end = start[row + 1]; p < end; p++) {
          const i = leaf[p];
          if (i > j) break;
          leafWork[i] += scale * value[p];
        }
      }
      takeEntries(leafWork, rows, columnStart[j], columnStart[j + 1], values);
    }
  }

  private findPattern(): boolean {
    const { links, transpose, columnStart, leafCount } = this;
    const { start, leaf } = this.g;
    const rowSeenBy = integers(this.rowWork.length).fill(-1);
    const leafSeenBy = integers(leafCount).fill(-1);
    let { rows } = this;
    let count = 0;
    for (let j = 0; j < leafCount; j++) {
      const full = count + j + 1;
      for (let p = transpose.start[j]; p < transpose.start[j + 1] && count < full; p++) {
        const from = transpose.row[p];
        for (let q = links.start[from]; q < links.start[from + 1]; q++) {
          const row = links.row[q];
          if (rowSeenBy[row] === j) continue;
          rowSeenBy[row] = j;
          for (let r = start[row], end = start[row + 1]; r < end && leaf[r] <= j; r++) {
            if (leafSeenBy[leaf[r]] === j) continue;
            leafSeenBy[leaf[r]] = j;
            if (count === rows.length) rows = doubled(rows);
            rows[count++] = leaf[r];
          }
        }
      }
      if (count > MOST_ENTRIES) return false;
      columnStart[j + 1] = count;
    }
    this.rows = rows;
    this.count = count;
    return true;
  }
}

/** Judges from the lengths of the rows alone. */
function isHopeless({ start }: SparseRows, { count, rows, columns }: Symmetric): boolean {
  let squares = 0;
  for (let k = 0; k < count; k++) {
    const length = start[rows[k] + 1] - start[rows[k]];
    const entries = (length * (start[columns[k] + 1] - start[columns[k]])) / 2;
    if (entries > MOST_ENTRIES) return true;
    if (rows[k] === columns[k]) squares += entries;
  }
  return squares > MOST_WORK;
}

function linksOf({ count, rows, columns }: Symmetric, rowCount: number): Index {
  const start = integers(rowCount + 1);
  for (let k = 0; k < count; k++) {
    start[rows[k]]++;
    if (rows[k] !== columns[k]) start[columns[k]]++;
  }
  const links = indexFromCounts(start);
  for (let k = count - 1; k >= 0; k--) {
    prepend(links, rows[k], columns[k], k);
    if (rows[k] !== columns[k]) prepend(links, columns[k], rows[k], k);
  }
  return links;
}

function transposeOf(g: SparseRows, links: Index, leafCount: number): Index {
  const rowCount = links.start.length - 1;
  const start = integers(leafCount + 1);
  for (let row = 0; row < rowCount; row++) {
    if (links.start[row] === links.start[row + 1]) continue;
    for (let p = g.start[row]; p < g.start[row + 1]; p++) start[g.leaf[p]]++;
  }
  const transpose = indexFromCounts(start);
  for (let row = rowCount - 1; row >= 0; row--) {
    if (links.start[row] === links.start[row + 1]) continue;
    for (let p = g.start[row]; p < g.start[row + 1]; p++) prepend(transpose, g.leaf[p], row, p);
  }
  return transpose;
}

/** Turns counts into the ends of the lists. Filling the lists backwards then leaves their starts. */
function indexFromCounts(start: Int32Array): Index {
  for (let key = 1; key < start.length; key++) start[key] += start[key - 1];
  const length = start[start.length - 1];
  return { start, row: integers(length), place: integers(length) };
}

function prepend(index: Index, key: number, row: number, place: number): void {
  const p = --index.start[key];
  index.row[p] = row;
  index.place[p] = place;
}
