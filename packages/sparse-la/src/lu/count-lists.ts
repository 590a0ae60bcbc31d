import { integers } from '../pool.js';

const UNLISTED = -2;

/** Rows or columns, in doubly linked lists by their number of entries. */
export class CountLists {
  /** By count; -1 ends a list. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** The head of the list for count c holds -3 - c. */
  private readonly previous: Int32Array;
  size = 0;

  constructor(items: number, largestCount: number) {
    this.first = integers(largestCount + 1);
    this.next = integers(items);
    this.previous = integers(items);
  }

  clear(): void {
    this.first.fill(-1);
    this.previous.fill(UNLISTED);
    this.size = 0;
  }

  /** Takes `item` out of its list, if it is in one. */
  remove(item: number): void {
    const before = this.previous[item];
    if (before === UNLISTED) return;
    const after = this.next[item];
    if (before >= 0) this.next[before] = after;
    else this.first[-3 - before] = after;
    if (after >= 0) this.previous[after] = before;
    this.previous[item] = UNLISTED;
    this.size--;
  }

  /** Puts `item` at the head of the list for `count`. Empty items are in no list. */
  place(item: number, count: number): void {
    this.remove(item);
    if (count === 0) return;
    const after = this.first[count];
    this.next[item] = after;
    this.previous[item] = -3 - count;
    if (after >= 0) this.previous[after] = item;
    this.first[count] = item;
    this.size++;
  }
}
