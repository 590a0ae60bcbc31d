/** Holds numbered items that come early, until all before them have come. */
export class InOrder<Item> {
  private readonly early = new Map<number, Item>();

  constructor(private next = 0) {}

  has(index: number): boolean {
    return index < this.next || this.early.has(index);
  }

  /** How many have come, if the numbers began at 0. */
  get size(): number {
    return this.next + this.early.size;
  }

  /** Takes the items from `first` on, less any that came before, and returns those now due. */
  put(first: number, items: readonly Item[]): Item[] {
    const { early } = this;
    items.forEach((item, k) => {
      if (!this.has(first + k)) early.set(first + k, item);
    });
    const due: Item[] = [];
    for (let item = early.get(this.next); item !== undefined; item = early.get(this.next)) {
      due.push(item);
      early.delete(this.next++);
    }
    return due;
  }

  /** Those that still wait behind a gap. */
  waiting(): Item[] {
    return [...this.early].sort(([a], [b]) => a - b).map(([, item]) => item);
  }
}
