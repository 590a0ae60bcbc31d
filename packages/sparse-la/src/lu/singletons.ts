import { integers } from '../pool.js';
import type { ActiveMatrix } from './active-matrix.js';
import type { LuSettings } from './settings.js';

/** Pivots that are alone in their column or row. They change no other entry. */
export class Singletons {
  private readonly columnCount: Int32Array;
  private readonly queue: Int32Array;
  private queued = 0;

  constructor(private readonly active: ActiveMatrix) {
    const { rows, columns } = active.factors;
    this.columnCount = integers(columns);
    this.queue = integers(Math.max(rows, columns));
  }

  /** Finishes the steps of the slacks, and takes all singletons that the settings allow. */
  eliminate(settings: LuSettings): void {
    const { factors, byColumn } = this.active;
    this.queued = 0;
    for (let j = 0; j < factors.columns; j++) {
      this.columnCount[j] = byColumn.end[j] - byColumn.start[j];
      if (this.columnCount[j] === 1) this.queue[this.queued++] = j;
    }
    for (let step = 0; step < factors.rank; step++) this.retireRow(step);
    // The stricter tests look beyond the column, so they leave singletons to the general search.
    if (settings.luPivoting !== 'partial') return;
    this.takeColumns(settings.luSingularityTolerance);
    this.takeRows(settings.luSingularityTolerance, settings.luFactorTolerance);
  }

  private takeColumns(negligible: number): void {
    const { factors, byColumn } = this.active;
    const { start, index, value } = byColumn;
    const { stepOfRow } = factors;
    for (let next = 0; next < this.queued; next++) {
      const column = this.queue[next];
      if (this.columnCount[column] !== 1) continue;
      let p = start[column];
      while (stepOfRow[index[p]] >= 0) p++;
      if (Math.abs(value[p]) > negligible) {
        this.retireRow(factors.addPivot(index[p], column, value[p]));
      }
    }
  }

  /** Moves the pivot row of a step with no multipliers to U, and queues the new singletons. */
  private retireRow(step: number): void {
    const { columnCount, queue } = this;
    const { factors, byRow } = this.active;
    const { lower, upper } = factors;
    const row = factors.rowOfStep[step];
    const column = factors.columnOfStep[step];
    const last = byRow.end[row];
    lower.open(step, 0);
    let end = upper.open(step, last - byRow.start[row]);
    const { index, value } = upper;
    const { index: rowIndex, value: rowValue } = byRow;
    for (let p = byRow.start[row]; p < last; p++) {
      const j = rowIndex[p];
      if (j === column) continue;
      index[end] = j;
      value[end++] = rowValue[p];
      if (--columnCount[j] === 1) queue[this.queued++] = j;
    }
    upper.close(step, end);
  }

  private takeRows(negligible: number, factorTolerance: number): void {
    const { factors, byRow, byColumn, rowCount } = this.active;
    const { rows, stepOfRow, stepOfColumn } = factors;
    const { start, end, index, value } = byColumn;
    this.queued = 0;
    for (let i = 0; i < rows; i++) {
      if (rowCount[i] === 1 && stepOfRow[i] < 0) this.queue[this.queued++] = i;
    }
    for (let next = 0; next < this.queued; next++) {
      const row = this.queue[next];
      if (rowCount[row] !== 1) continue;
      let place = byRow.start[row];
      while (stepOfColumn[byRow.index[place]] >= 0) place++;
      const column = byRow.index[place];
      const pivot = byRow.value[place];
      let largest = 0;
      for (let p = start[column], last = end[column]; p < last; p++) {
        if (stepOfRow[index[p]] < 0) largest = Math.max(largest, Math.abs(value[p]));
      }
      if (Math.abs(pivot) > negligible && Math.abs(pivot) * factorTolerance >= largest) {
        this.retireColumn(factors.addPivot(row, column, pivot));
      }
    }
  }

  /** Moves the pivot column of a step with an empty row to L, and queues the new singletons. */
  private retireColumn(step: number): void {
    const { factors, byColumn, rowCount } = this.active;
    const { lower, upper, stepOfRow } = factors;
    const column = factors.columnOfStep[step];
    const pivot = factors.diagonal[step];
    const last = byColumn.end[column];
    upper.open(step, 0);
    let end = lower.open(step, last - byColumn.start[column]);
    const { index, value } = lower;
    for (let p = byColumn.start[column]; p < last; p++) {
      const i = byColumn.index[p];
      if (stepOfRow[i] >= 0) continue;
      index[end] = i;
      value[end++] = byColumn.value[p] / pivot;
      if (--rowCount[i] === 1) this.queue[this.queued++] = i;
    }
    lower.close(step, end);
    byColumn.end[column] = byColumn.start[column];
  }
}
