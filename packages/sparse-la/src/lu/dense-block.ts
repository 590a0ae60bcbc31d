import { createWorkspace, type Workspace } from '../dense/workspace.js';
import type { ActiveMatrix } from './active-matrix.js';

const PANEL = 32;

/** A dense submatrix, stored by columns, and its elimination on the dense kernels. */
export class DenseBlock {
  height = 0;
  width = 0;
  /** The row and the column of the matrix that each of the block stands for. */
  readonly rowAt: Int32Array;
  readonly columnAt: Int32Array;
  /** Pivots must lie in these first rows and columns. Others may yet have more added to them. */
  completeRows = 0;
  completeColumns = 0;
  private workspace: Workspace | undefined = undefined;

  constructor(private readonly active: ActiveMatrix) {
    this.rowAt = new Int32Array(active.factors.rows);
    this.columnAt = new Int32Array(active.factors.columns);
  }

  reserve(size: number): Workspace {
    const held = this.workspace?.data.length ?? 0;
    if (!this.workspace || held < size) this.workspace = createWorkspace(Math.max(size, 2 * held));
    return this.workspace;
  }

  /** Returns the entries, all zero, for the caller to fill in. */
  clear(): Float64Array {
    const size = this.height * this.width;
    return this.reserve(size).data.fill(0, 0, size);
  }

  /** Takes in all that is left of the active matrix, which then has no further use. */
  gatherRest(): void {
    const { factors, byColumn, nucleus, nucleusSize, rowCount } = this.active;
    const { start, end, index, value } = byColumn;
    const placeOfRow = rowCount;
    let height = 0;
    for (let i = 0; i < factors.rows; i++) {
      if (rowCount[i] === 0 || factors.stepOfRow[i] >= 0) continue;
      placeOfRow[i] = height;
      this.rowAt[height++] = i;
    }
    let width = 0;
    for (let k = 0; k < nucleusSize; k++) {
      if (end[nucleus[k]] > start[nucleus[k]]) this.columnAt[width++] = nucleus[k];
    }
    this.completeRows = this.height = height;
    this.completeColumns = this.width = width;
    const data = this.clear();
    for (let k = 0; k < width; k++) {
      const j = this.columnAt[k];
      for (let p = start[j]; p < end[j]; p++) data[k * height + placeOfRow[index[p]]] = value[p];
    }
  }

  /**
   * Takes the pivots that make no multiplier above `factorTolerance`, drops dependent columns, and
   * returns the number of pivots. Past those, the block then holds its Schur complement.
   */
  eliminate(factorTolerance: number): number {
    const workspace = this.reserve(0);
    const { height, columnAt } = this;
    let rank = 0;
    let untried = this.completeColumns;
    while (rank < Math.min(this.completeRows, untried)) {
      const first = rank;
      const end = Math.min(first + PANEL, this.completeRows, untried);
      while (rank < end) {
        this.applyPanel(workspace, first, rank, rank, height);
        if (!this.pivotIn(workspace, rank, factorTolerance)) break;
        rank++;
      }
      this.updateTrailing(workspace, first, rank, rank < end ? rank + 1 : rank);
      if (rank === end) continue;
      this.swapColumns(workspace.data, rank, --untried);
      const size = workspace.kernels.largestMagnitude(height - rank, untried * height + rank);
      if (size > this.active.negligible[columnAt[untried]]) continue;
      this.swapColumns(workspace.data, untried, --this.completeColumns);
      this.swapColumns(workspace.data, this.completeColumns, --this.width);
    }
    this.record(workspace.data, rank);
    return rank;
  }

  /** Applies steps `first` up to `end` to the rows of a column that lie above `bottom`. */
  private applyPanel(
    { data, kernels }: Workspace,
    first: number,
    end: number,
    column: number,
    bottom: number,
  ): void {
    const { height } = this;
    for (let k = first; k < Math.min(end, bottom - 1); k++) {
      const entry = data[column * height + k];
      if (entry === 0) continue;
      kernels.axpy(bottom - k - 1, -entry, k * height + k + 1, column * height + k + 1);
    }
  }

  /** Brings the best entry of column k to the diagonal and forms its multipliers, if it will do. */
  private pivotIn({ data, kernels }: Workspace, k: number, factorTolerance: number): boolean {
    const { height, width, rowAt } = this;
    const diagonal = k * height + k;
    const size = kernels.largestMagnitude(this.completeRows - k, diagonal);
    if (!(size > this.active.negligible[this.columnAt[k]])) return false;
    if (size * factorTolerance < kernels.largestMagnitude(height - k, diagonal)) return false;
    let best = k;
    while (Math.abs(data[k * height + best]) !== size) best++;
    if (best !== k) {
      swap(rowAt, k, best);
      for (let base = 0; base < width * height; base += height) swap(data, base + k, base + best);
    }
    const pivot = data[diagonal];
    for (let p = diagonal + 1; p < (k + 1) * height; p++) data[p] /= pivot;
    return true;
  }

  private swapColumns(data: Float64Array, a: number, b: number): void {
    const { height } = this;
    swap(this.columnAt, a, b);
    for (let i = 0; i < height; i++) swap(data, a * height + i, b * height + i);
  }

  /** Applies steps `first` up to `end` to the columns from `column` on. */
  private updateTrailing(workspace: Workspace, first: number, end: number, column: number): void {
    const { height, width } = this;
    if (column === width || end === first) return;
    for (let j = column; j < width; j++) this.applyPanel(workspace, first, end, j, end);
    const multipliers = first * height + end;
    const pivotRows = column * height + first;
    const trailing = column * height + end;
    workspace.kernels.subtractMatrixProduct(
      height - end,
      width - column,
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
    const { height, width, rowAt, columnAt } = this;
    const { factors } = this.active;
    for (let k = 0; k < rank; k++) {
      const step = factors.addPivot(rowAt[k], columnAt[k], data[k * height + k]);
      factors.lower.pack(step, rowAt, k + 1, height, data, k * height, 1);
      factors.upper.pack(step, columnAt, k + 1, width, data, k, height);
    }
    factors.work += Math.floor((height * width * rank) / 16);
  }
}

function swap(array: Float64Array | Int32Array, a: number, b: number): void {
  const held = array[a];
  array[a] = array[b];
  array[b] = held;
}
