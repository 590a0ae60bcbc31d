const FIRST_SLOTS = 64;

/**
 * A number for each name. In a large file each probe of a `Map` misses the cache several times, and
 * the collector has to trace it. This table is one array of integers, and is seldom probed at all:
 * files mostly name things in the order that they declared them.
 */
export class Names {
  private readonly names: string[] = [];
  private readonly numbers: number[] = [];
  /** Open addressing. A slot is two entries: a hash, and one more than a place in `names`, or 0. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  /** No result depends on it. It keeps a file from choosing names that all collide. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;
  /** Where the last two runs of searches ended: lines alternate between the objective and the rest. */
  private last = 0;
  private other = 0;

  get size(): number {
    return this.names.length;
  }

  /** The name must be new. */
  add(name: string, number: number): void {
    if (4 * this.size >= this.slots.length) this.grow();
    this.numbers.push(number);
    this.insert(this.hashOf(name), this.names.push(name));
  }

  get(name: string): number | undefined {
    let place = this.placeNear(this.last, name);
    if (place < 0) {
      place = this.placeNear(this.other, name);
      if (place < 0) place = this.lookUp(name);
      if (place < 0) return undefined;
      this.other = this.last;
    }
    this.last = place;
    return this.numbers[place];
  }

  has(name: string | undefined): boolean {
    return name !== undefined && this.get(name) !== undefined;
  }

  private placeNear(place: number, name: string): number {
    const end = Math.min(place + 2, this.size);
    for (let k = place; k < end; k++) if (this.names[k] === name) return k;
    return -1;
  }

  private lookUp(name: string): number {
    const { slots, names } = this;
    const hash = this.hashOf(name);
    const mask = slots.length - 2;
    for (let k = hash & mask; slots[k + 1] > 0; k = (k + 2) & mask) {
      if (slots[k] === hash && names[slots[k + 1] - 1] === name) return slots[k + 1] - 1;
    }
    return -1;
  }

  private insert(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let k = hash & mask;
    while (slots[k + 1] > 0) k = (k + 2) & mask;
    slots[k] = hash;
    slots[k + 1] = entry;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let k = 0; k < old.length; k += 2) if (old[k + 1] > 0) this.insert(old[k], old[k + 1]);
  }

  private hashOf(name: string): number {
    let hash = this.seed;
    for (let k = 0; k < name.length; k++) {
      hash = Math.imul(hash ^ name.charCodeAt(k), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }
}
