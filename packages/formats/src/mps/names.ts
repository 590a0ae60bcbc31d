/**
 * A number for each name. Files mostly name things in the order that they declared them, so a search
 * first tries where the last one ended: in a large file, each probe of a hash table misses the cache.
 */
export class Names {
  private readonly places = new Map<string, number>();
  private readonly names: string[] = [];
  private readonly numbers: number[] = [];
  private last = 0;

  get size(): number {
    return this.names.length;
  }

  add(name: string, number: number): void {
    this.places.set(name, this.names.push(name) - 1);
    this.numbers.push(number);
  }

  get(name: string): number | undefined {
    const { names, last } = this;
    const place =
      names[last] === name ? last : names[last + 1] === name ? last + 1 : this.places.get(name);
    if (place === undefined) return undefined;
    this.last = place;
    return this.numbers[place];
  }

  has(name: string | undefined): boolean {
    return name !== undefined && this.get(name) !== undefined;
  }
}
