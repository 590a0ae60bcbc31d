/** Whole-number entries, which come out in the order of their keys. */
export class Heap {
  count = 0;
  private readonly keys: number[] = [];
  private readonly entries: number[] = [];

  get firstKey(): number {
    return this.keys[0];
  }

  push(key: number, entry: number): void {
    const { keys, entries } = this;
    let child = this.count++;
    while (child > 0) {
      const parent = (child - 1) >> 1;
      if (keys[parent] <= key) break;
      keys[child] = keys[parent];
      entries[child] = entries[parent];
      child = parent;
    }
    keys[child] = key;
    entries[child] = entry;
  }

  /** Removes and returns the entry with the least key. */
  pop(): number {
    const { keys, entries } = this;
    const first = entries[0];
    const last = --this.count;
    let parent = 0;
    for (let child = 1; child < last; child = 2 * parent + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      keys[parent] = keys[child];
      entries[parent] = entries[child];
      parent = child;
    }
    keys[parent] = keys[last];
    entries[parent] = entries[last];
    return first;
  }
}
