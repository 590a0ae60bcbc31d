import { createWorkspace, type Workspace } from '../dense/workspace.js';
import type { ActiveMatrix } from './active-matrix.js';

const PANEL = 32;

/** Eliminates what is left of the matrix as a dense block, with partial pivoting. */
export class DenseTail {
  /** The block by columns. Its column k stands for column `nucleus[k]` of the matrix. */
  private workspace: Workspace | undefined = undefined;
  private height = 0;
  private width = 0;
  private readonly rowAt: Int32Array;

  constructor(private readonly active: ActiveMatrix) {
    this.rowAt = new Int32Array(active.factors.rows);
  }

  eliminate(): void {
    const workspace = this.gather();
    let rank = 0;
    while (rank < Math.min(this.height, this.width)) {
      const first = rank;
      while (rank < Math.min(first + PANEL, this.height, this.width)) {
        this.solveWithPanel(workspace, first, rank, rank, this.height);
        if (this.pivotIn(workspace, rank)) rank++;
        else this.discardColumn(workspace, rank);
      }
      this.updateTrailing(workspace, first, rank);
    }
    this.record(workspace.data, rank);
  }

  private gather(): Workspace {
    const { factors, byColumn, nucleus, nucleusSize, rowCount } = this.active;
    // The counts have done their job, and can hold the place of each row in the block.
    const placeOfRow = rowCount;
    let height = 0;
    for (let i = 0; i < factors.rows; i++) {
      if (rowCount[i] === 0 || factors.stepOfRow[i] >= 0) continue;
      placeOfRow[i] = height;
      this.rowAt[height++] = i;
    }
    let width = 0;
    for (let k = 0; k < nucleusSize; k++) {
      if (byColumn.end[nucleus[k]] > byColumn.start[nucleus[k]]) nucleus[width++] = nucleus[k];
    }
    this.height = height;
    this.width = width;
    const held = this.workspace?.data.length ?? 0;
    if (!this.workspace || held < height * width) {
      this.workspace = createWorkspace(Math.max(height * width, 2 * held));
    }
    const data = this.workspace.data.fill(0, 0, height * width);
    for (let k = 0; k < width; k++) {
      for (let p = byColumn.start[nucleus[k]]; p < byColumn.end[nucleus[k]]; p++) {
        data[k * height + placeOfRow[byColumn.index[p]]] = byColumn.value[p];
      }
    }
    return this.workspace;
  }

  /** Applies steps `first` up to `end` to the rows of a column that lie above `bottom`. */
  private solveWithPanel(
    { data, kernels }: Workspace,
    first: number,
    end: number,
    column: number,
    bottom: number,
  ): void {
    const { height } = this;
    for (let k = first; k < end; k++) {
      const entry = data[column * height + k];
      if (entry === 0) continue;
      kernels.axpy(bottom - k - 1, -entry, k * height + k + 1, column * height + k + 1);
    }
  }

  /** Brings the largest entry of column k to the diagonal, unless it is negligible. */
  private pivotIn({ data, kernels }: Workspace, k: number): boolean {
    const { height, width, rowAt, active } = this;
    const diagonal = k * height + k;
    const largest = kernels.largestMagnitude(height - k, diagonal);
    if (largest <= active.negligible[active.nucleus[k]]) return false;
    let best = k;
    while (Math.abs(data[k * height + best]) !== largest) best++;
    if (best !== k) {
      const row = rowAt[k];
      rowAt[k] = rowAt[best];
      rowAt[best] = row;
      for (let base = 0; base < width * height; base += height) {
        const entry = data[base + k];
        data[base + k] = data[base + best];
        data[base + best] = entry;
      }
    }
    const pivot = data[diagonal];
    for (let p = diagonal + 1; p < (k + 1) * height; p++) data[p] /= pivot;
    return true;
  }

  private discardColumn({ data }: Workspace, k: number): void {
    const last = --this.width;
    data.copyWithin(k * this.height, last * this.height, (last + 1) * this.height);
    this.active.nucleus[k] = this.active.nucleus[last];
  }

  private updateTrailing(workspace: Workspace, first: number, end: number): void {
    const { height, width } = this;
    if (end === width) return;
    for (let column = end; column < width; column++) {
      this.solveWithPanel(workspace, first, end, column, end);
    }
    const multipliers = first * height + end;
    const pivotRows = end * height + first;
    const trailing = end * height + end;
    workspace.kernels.subtractMatrixProduct(
      height - end,
      width - end,
      end - first,
      multipliers,
      height,
      pivotRows,
      1,
      height,
      trailing,
      height,
      false,
    );
  }

  private record(data: Float64Array, rank: number): void {
    const { height, width, rowAt } = this;
    const { factors, nucleus } = this.active;
    const { lower, upper } = factors;
    for (let k = 0; k < rank; k++) {
      const step = factors.addPivot(rowAt[k], nucleus[k], data[k * height + k]);
      lower.open(step, height - k - 1);
      for (let i = k + 1; i < height; i++) {
        if (data[k * height + i] !== 0) lower.push(step, rowAt[i], data[k * height + i]);
      }
      lower.close(step, lower.end[step]);
      upper.open(step, width - k - 1);
      for (let j = k + 1; j < width; j++) {
        if (data[j * height + k] !== 0) upper.push(step, nucleus[j], data[j * height + k]);
      }
      upper.close(step, upper.end[step]);
    }
    factors.work += Math.floor((height * width * rank) / 16);
  }
}
