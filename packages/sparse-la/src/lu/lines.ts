import { integers, reals } from '../pool.js';

/** The most doubles that V8 keeps on its own heap, where they are cheap to allocate. */
const FIRST_POOL_SIZE = 8;

/**
 * Sparse rows or columns that can grow. Line k is entries `start[k]` up to `end[k]` of a shared
 * pool, with room up to `limit[k]`. Making room may replace the arrays `index` and `value`.
 */
export class Lines {
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly limit: Int32Array;
  index: Int32Array = new Int32Array(FIRST_POOL_SIZE);
  value: Float64Array = new Float64Array(FIRST_POOL_SIZE);
  /** The pool is free from here on. Setting this to 0 discards every line. */
  used = 0;

  constructor(count: number) {
    this.start = integers(count);
    this.end = integers(count);
    this.limit = integers(count);
  }

  /** Makes sure that the pool has `room` free entries. */
  ensure(room: number): void {
    if (this.used + room > this.index.length) this.grow(room);
  }

  /** Starts `line` afresh with space for `room` entries, and returns its start. */
  open(line: number, room: number): number {
    this.ensure(room);
    const start = this.used;
    this.start[line] = start;
    this.end[line] = start;
    this.used = start + room;
    this.limit[line] = start + room;
    return start;
  }

  /** Ends the line that was opened last at `end`, and gives its spare room back. */
  close(line: number, end: number): void {
    this.end[line] = end;
    this.limit[line] = end;
    this.used = end;
  }

  /** Makes room for `extra` more entries. A line that moves doubles, which bounds the waste. */
  reserve(line: number, extra: number): void {
    if (this.end[line] + extra > this.limit[line]) this.move(line, extra);
  }

  push(line: number, index: number, value: number): void {
    this.reserve(line, 1);
    const place = this.end[line]++;
    this.index[place] = index;
    this.value[place] = value;
  }

  /** Makes a line of the nonzeros `data[offset + k * stride]`, labelled `labels[k]`, for a range of k. */
  pack(
    line: number,
    labels: Int32Array,
    first: number,
    last: number,
    data: Float64Array,
    offset: number,
    stride: number,
  ): void {
    let end = this.open(line, last - first);
    const { index, value } = this;
    for (let k = first; k < last; k++) {
      index[end] = labels[k];
      value[end] = data[offset + k * stride];
      end += +(value[end] !== 0);
    }
    this.close(line, end);
  }

  /** Becomes the transpose of the first `sourceCount` lines of `source`, as `count` lines. */
  transposeFrom(source: Lines, sourceCount: number, count: number): void {
    const { start, end, limit } = this;
    const { start: sourceStart, end: sourceEnd, index: sourceIndex, value: sourceValue } = source;
    for (let line = 0; line < count; line++) limit[line] = 0;
    for (let k = 0; k < sourceCount; k++) {
      for (let p = sourceStart[k], last = sourceEnd[k]; p < last; p++) limit[sourceIndex[p]]++;
    }
    let size = 0;
    for (let line = 0; line < count; line++) {
      start[line] = size;
      end[line] = size;
      size += limit[line];
      limit[line] = size;
    }
    this.used = 0;
    this.ensure(size);
    this.used = size;
    const { index, value } = this;
    for (let k = 0; k < sourceCount; k++) {
      for (let p = sourceStart[k], last = sourceEnd[k]; p < last; p++) {
        const place = end[sourceIndex[p]]++;
        index[place] = k;
        value[place] = sourceValue[p];
      }
    }
  }

  /** The entries in the first `count` lines. */
  entries(count: number): number {
    let entries = 0;
    for (let line = 0; line < count; line++) entries += this.end[line] - this.start[line];
    return entries;
  }

  /** Replaces each index i by `label[i]`, or drops it if that is -1. */
  relabel(count: number, label: Int32Array): void {
    const { start, end, index, value } = this;
    for (let line = 0; line < count; line++) {
      let kept = start[line];
      for (let p = kept, last = end[line]; p < last; p++) {
        const renamed = label[index[p]];
        if (renamed < 0) continue;
        index[kept] = renamed;
        value[kept++] = value[p];
      }
      end[line] = kept;
    }
  }

  private move(line: number, extra: number): void {
    const from = this.start[line];
    const length = this.end[line] - from;
    const to = this.open(line, 2 * length + extra + 2);
    const { index, value } = this;
    for (let k = 0; k < length; k++) {
      index[to + k] = index[from + k];
      value[to + k] = value[from + k];
    }
    this.end[line] = to + length;
  }

  private grow(room: number): void {
    const { index, value } = this;
    const size = Math.max(2 * index.length, Math.ceil(1.25 * (this.used + room)), 256);
    this.value = reals(size);
    this.index = integers(size);
    this.index.set(index);
    this.value.set(value);
  }
}
