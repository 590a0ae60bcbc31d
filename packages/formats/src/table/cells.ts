const BLOCK = 1024;

/**
 * The texts of a column. Each full block of them is packed into one string, so that a long table
 * takes little more memory than its file. They are quickest to read in order.
 */
export class Cells {
  private readonly packed: string[] = [];
  private last: string[] = [];
  private unpacked = { block: -1, cells: [''] };

  push(cell: string): void {
    if (this.last.push(cell) < BLOCK) return;
    this.packed.push(JSON.stringify(this.last));
    this.last = [];
  }

  at(index: number): string {
    const block = Math.floor(index / BLOCK);
    if (block === this.packed.length) return this.last[index % BLOCK];
    if (block !== this.unpacked.block)
      this.unpacked = { block, cells: JSON.parse(this.packed[block]) };
    return this.unpacked.cells[index % BLOCK];
  }

  *[Symbol.iterator](): Generator<string> {
    for (const block of this.packed) yield* JSON.parse(block);
    yield* this.last;
  }
}
