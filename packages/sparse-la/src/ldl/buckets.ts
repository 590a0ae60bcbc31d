import { integers } from '../pool.js';

/** A priority queue of nodes with small integer keys. Of equal keys, the latest comes out first. */
export class Buckets {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest = 0;

  constructor(nodes: number, keys: number) {
    this.head = integers(keys).fill(-1);
    this.next = integers(nodes);
    this.previous = integers(nodes);
  }

  insert(node: number, key: number): void {
    const first = this.head[key];
    this.next[node] = first;
    // The first node of a bucket remembers its key, as a negative number.
    this.previous[node] = ~key;
    if (first >= 0) this.previous[first] = node;
    this.head[key] = node;
    if (key < this.lowest) this.lowest = key;
  }

  remove(node: number): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.head[~before] = after;
  }

  /** Removes a node with the lowest key. The queue must not be empty. */
  pop(): number {
    while (this.head[this.lowest] < 0) this.lowest++;
    const node = this.head[this.lowest];
    this.remove(node);
    return node;
  }
}
