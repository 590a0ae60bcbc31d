import type { CscMatrix } from '@superbasic/sparse-la';
import { integers, reals } from '@superbasic/sparse-la/internal';

const VISITS_PER_ENTRY = 100;
/** A column this many times longer than another is better searched by rows than read through. */
const LONG_RATIO = 8;

/** Doubly linked lists of entries: those of each row, or those of each column. */
export class EntryLists {
  /** -1 ends a list. */
  readonly first: Int32Array;
  readonly length: Int32Array;
  readonly next: Int32Array;
  /** The row, or the column, that each entry is in. */
  readonly owner: Int32Array;
  private readonly previous: Int32Array;

  constructor(lists: number, capacity: number) {
    this.first = integers(lists).fill(-1);
    this.length = integers(lists);
    this.next = integers(capacity);
    this.previous = integers(capacity);
    this.owner = integers(capacity);
  }

  link(entry: number, list: number): void {
    const after = this.first[list];
    this.owner[entry] = list;
    this.next[entry] = after;
    this.previous[entry] = -1;
    if (after >= 0) this.previous[after] = entry;
    this.first[list] = entry;
    this.length[list]++;
  }

  /** The entry keeps its `next`, so a loop over the list may unlink as it goes. */
  unlink(entry: number): void {
    const before = this.previous[entry];
    const after = this.next[entry];
    if (before >= 0) this.next[before] = after;
    else this.first[this.owner[entry]] = after;
    if (after >= 0) this.previous[after] = before;
    this.length[this.owner[entry]]--;
  }
}

/**
 * A matrix whose entries come and go. A row is removed by unlinking its entries from their columns
 * alone, and a column likewise. Its own list is thus frozen as it was, for postsolve to read.
 */
export class LinkedMatrix {
  readonly rows: EntryLists;
  readonly columns: EntryLists;
  readonly value: Float64Array;
  /** How many more entries may be visited. It keeps a few long lines from making presolve quadratic. */
  allowance: number;
  private used = 0;
  private readonly marks: Int32Array;
  private stamp = 0;

  constructor(matrix: CscMatrix) {
    const { columnStart, rowIndex, values } = matrix;
    const capacity = 2 * columnStart[matrix.columns];
    this.rows = new EntryLists(matrix.rows, capacity);
    this.columns = new EntryLists(matrix.columns, capacity);
    this.allowance = VISITS_PER_ENTRY * capacity;
    this.value = reals(capacity);
    this.marks = integers(matrix.rows);
    for (let j = 0; j < matrix.columns; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        if (values[p] !== 0) this.add(rowIndex[p], j, values[p]);
      }
    }
  }

  /** How many more entries can be added. */
  get room(): number {
    return this.value.length - this.used;
  }

  add(row: number, column: number, value: number): number {
    const entry = this.used++;
    this.value[entry] = value;
    this.rows.link(entry, row);
    this.columns.link(entry, column);
    return entry;
  }

  /** Marks the rows of a column, for `countShared`. */
  markRows(column: number): void {
    const { rows, columns, marks } = this;
    const stamp = ++this.stamp;
    for (let e = columns.first[column]; e >= 0; e = columns.next[e]) marks[rows.owner[e]] = stamp;
  }

  /** How many rows the column last marked has in common with another. */
  countShared(marked: number, other: number): number {
    const { marks, stamp } = this;
    const { first, next, length } = this.columns;
    const { owner } = this.rows;
    let shared = 0;
    if (length[other] > LONG_RATIO * length[marked]) {
      for (let e = first[marked]; e >= 0; e = next[e]) shared += +(this.find(owner[e], other) >= 0);
    } else {
      for (let e = first[other]; e >= 0; e = next[e]) shared += +(marks[owner[e]] === stamp);
      this.allowance -= length[other];
    }
    return shared;
  }

  /** The entry at a place, or -1. */
  find(row: number, column: number): number {
    const { rows, columns } = this;
    this.allowance -= Math.min(rows.length[row], columns.length[column]);
    if (rows.length[row] < columns.length[column]) {
      for (let e = rows.first[row]; e >= 0; e = rows.next[e])
        if (columns.owner[e] === column) return e;
    } else {
      for (let e = columns.first[column]; e >= 0; e = columns.next[e])
        if (rows.owner[e] === row) return e;
    }
    return -1;
  }
}
