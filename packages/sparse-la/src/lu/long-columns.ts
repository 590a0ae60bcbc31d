import type { ActiveMatrix } from './active-matrix.js';

/** A column, and its entries that are out of sight in the pool. */
export interface LongColumn {
  readonly column: number;
  readonly length: number;
}

/**
 * Hides the columns that are far longer than the rest. Every pivot would otherwise scan them, and
 * one such column would make the whole elimination quadratic.
 */
export function hideLongColumns(active: ActiveMatrix): LongColumn[] {
  const { factors, byColumn, rowCount, nucleus, nucleusSize } = active;
  const longest =
    100 + 5 * Math.sqrt(factors.rows - factors.rank) + (2 * active.entries) / nucleusSize;
  const hidden: LongColumn[] = [];
  for (let k = 0; k < nucleusSize; k++) {
    const column = nucleus[k];
    const length = byColumn.end[column] - byColumn.start[column];
    if (length <= longest) continue;
    for (let p = byColumn.start[column]; p < byColumn.end[column]; p++)
      rowCount[byColumn.index[p]]--;
    byColumn.end[column] = byColumn.start[column];
    active.entries -= length;
    active.columnsLeft--;
    hidden.push({ column, length });
  }
  return hidden;
}

/** Brings hidden columns up to date with the steps from `firstStep` on, and puts them back. */
export function restoreLongColumns(
  active: ActiveMatrix,
  hidden: LongColumn[],
  firstStep: number,
): void {
  const { factors, byColumn } = active;
  const { rows, rank, rowOfStep, lower, upper } = factors;
  const entries = new Float64Array(rows);
  for (const { column, length } of hidden) {
    for (let p = byColumn.start[column], last = p + length; p < last; p++) {
      entries[byColumn.index[p]] = byColumn.value[p];
    }
    for (let step = firstStep; step < rank; step++) {
      const entry = entries[rowOfStep[step]];
      if (entry === 0) continue;
      entries[rowOfStep[step]] = 0;
      upper.push(step, column, entry);
      for (let p = lower.start[step]; p < lower.end[step]; p++) {
        entries[lower.index[p]] -= entry * lower.value[p];
      }
    }
    for (let i = 0; i < rows; i++) {
      if (entries[i] === 0) continue;
      byColumn.push(column, i, entries[i]);
      entries[i] = 0;
      active.entries++;
    }
    active.columnsLeft++;
  }
  active.listRows();
}
