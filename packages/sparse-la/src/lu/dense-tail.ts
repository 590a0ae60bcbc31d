import type { ActiveMatrix } from './active-matrix.js';

/** Eliminates what is left of the matrix as a dense one, with partial pivoting. */
export class DenseTail {
  /** By columns, each of length `height`. */
  private block = new Float64Array(0);
  private height = 0;
  /** The row of the matrix that each row of the block stands for. */
  private readonly rowAt: Int32Array;

  constructor(private readonly active: ActiveMatrix) {
    this.rowAt = new Int32Array(active.factors.rows);
  }

  eliminate(): void {
    const { nucleus, nucleusSize, negligible } = this.active;
    this.gather();
    const { block, height } = this;
    let rank = 0;
    for (let k = 0; k < nucleusSize && rank < height; k++) {
      const base = k * height;
      let best = rank;
      for (let i = rank + 1; i < height; i++) {
        if (Math.abs(block[base + i]) > Math.abs(block[base + best])) best = i;
      }
      if (!(Math.abs(block[base + best]) > negligible[nucleus[k]])) continue;
      this.swapRows(rank, best, k);
      this.pivotOn(rank++, k);
    }
  }

  private gather(): void {
    const { factors, byColumn, nucleus, rowCount: placeOfRow } = this.active;
    let height = 0;
    for (let i = 0; i < factors.rows; i++) {
      if (factors.stepOfRow[i] >= 0) continue;
      placeOfRow[i] = height;
      this.rowAt[height++] = i;
    }
    let width = 0;
    for (let k = 0; k < this.active.nucleusSize; k++) {
      const j = nucleus[k];
      if (byColumn.end[j] > byColumn.start[j]) nucleus[width++] = j;
    }
    this.active.nucleusSize = width;
    this.height = height;
    if (this.block.length < height * width) this.block = new Float64Array(height * width);
    else this.block.fill(0, 0, height * width);
    for (let k = 0; k < width; k++) {
      for (let p = byColumn.start[nucleus[k]]; p < byColumn.end[nucleus[k]]; p++) {
        this.block[k * height + placeOfRow[byColumn.index[p]]] = byColumn.value[p];
      }
    }
  }

  private swapRows(a: number, b: number, firstColumn: number): void {
    const { block, height, rowAt } = this;
    const row = rowAt[a];
    rowAt[a] = rowAt[b];
    rowAt[b] = row;
    for (let k = firstColumn; k < this.active.nucleusSize; k++) {
      const entry = block[k * height + a];
      block[k * height + a] = block[k * height + b];
      block[k * height + b] = entry;
    }
  }

  private pivotOn(row: number, column: number): void {
    const { block, height, rowAt } = this;
    const { factors, nucleus, nucleusSize } = this.active;
    const { lower, upper } = factors;
    const base = column * height;
    const pivot = block[base + row];
    const step = factors.addPivot(rowAt[row], nucleus[column], pivot);
    lower.open(step, height - row - 1);
    for (let i = row + 1; i < height; i++) {
      block[base + i] /= pivot;
      if (block[base + i] !== 0) lower.push(step, rowAt[i], block[base + i]);
    }
    upper.open(step, nucleusSize - column - 1);
    for (let k = column + 1; k < nucleusSize; k++) {
      const target = k * height;
      const scale = block[target + row];
      if (scale === 0) continue;
      upper.push(step, nucleus[k], scale);
      for (let i = row + 1; i < height; i++) block[target + i] -= scale * block[base + i];
      factors.work += (height - row) >> 2;
    }
  }
}
