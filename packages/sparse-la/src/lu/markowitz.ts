import { integers, reals } from '../pool.js';
import type { ActiveMatrix } from './active-matrix.js';
import { hideLongColumns, restoreLongColumns } from './long-columns.js';
import { PivotSearch } from './pivot-search.js';
import type { LuSettings } from './settings.js';

/** A difference this much smaller than its terms is rounding error, and is dropped. */
const CANCELLED = 4 * Number.EPSILON;
/** Fill that decays from step to step is dropped here, well before it underflows. */
const VANISHING = 1e-100;

/** Right-looking sparse elimination of the nucleus. */
export class Markowitz {
  private readonly search: PivotSearch;
  /** The pivot column's multipliers, by row, and zero elsewhere. */
  private readonly multipliers: Float64Array;
  /** The last column in which each row of the pivot column was met. */
  private readonly seenIn: Int32Array;

  constructor(private readonly active: ActiveMatrix) {
    this.search = new PivotSearch(active);
    this.multipliers = reals(active.factors.rows);
    this.seenIn = integers(active.factors.rows);
  }

  /** Goes on until no pivot is left or the rest is dense. */
  eliminate(settings: LuSettings): void {
    const { active } = this;
    const firstStep = active.factors.rank;
    const hidden = settings.luPivoting === 'partial' ? hideLongColumns(active) : [];
    this.takePivots(settings);
    if (hidden.length === 0) return;
    restoreLongColumns(active, hidden, firstStep);
    this.takePivots(settings);
  }

  private takePivots(settings: LuSettings): void {
    const { active, search } = this;
    search.begin(settings);
    while (!active.isDense(settings) && search.find()) {
      this.pivotOn(search.row, search.column);
      active.columnsLeft--;
    }
  }

  private pivotOn(row: number, column: number): void {
    const { active, search, multipliers } = this;
    const { factors, byRow, rowCount } = active;
    const { lower, upper } = factors;
    const step = factors.addPivot(row, column, this.extract(row, column));
    this.formMultipliers(step, column);
    rowCount[row]--;
    search.purge(row);

    let end = upper.open(step, rowCount[row]);
    for (let p = byRow.start[row], last = byRow.end[row]; p < last; p++) {
      const j = byRow.index[p];
      upper.index[end] = j;
      upper.value[end] = this.extract(row, j);
      if (lower.end[step] > lower.start[step]) this.updateColumn(j, step, end);
      search.columnChanged(j);
      end++;
    }
    upper.close(step, end);

    rowCount[row] = 0;
    search.rowChanged(row);
    search.columnChanged(column);
    for (let p = lower.start[step]; p < lower.end[step]; p++) {
      multipliers[lower.index[p]] = 0;
      search.rowChanged(lower.index[p]);
    }
  }

  /** Removes an entry from its column, and returns it. */
  private extract(row: number, column: number): number {
    const { end, index, value } = this.active.byColumn;
    const place = this.search.locate(row, column);
    const entry = value[place];
    const last = --end[column];
    index[place] = index[last];
    value[place] = value[last];
    this.active.entries--;
    return entry;
  }

  /** Empties the pivot column into L. */
  private formMultipliers(step: number, column: number): void {
    const { factors, byColumn, rowCount } = this.active;
    const { lower } = factors;
    const first = byColumn.start[column];
    const last = byColumn.end[column];
    let end = lower.open(step, last - first);
    for (let p = first; p < last; p++) {
      const i = byColumn.index[p];
      const multiplier = byColumn.value[p] / factors.diagonal[step];
      rowCount[i]--;
      if (Math.abs(multiplier) < VANISHING) {
        this.search.rowChanged(i);
        continue;
      }
      lower.index[end] = i;
      lower.value[end++] = multiplier;
      this.multipliers[i] = multiplier;
      this.seenIn[i] = -1;
    }
    lower.close(step, end);
    byColumn.end[column] = first;
    this.active.entries -= last - first;
  }

  /** Subtracts the multipliers, times entry `place` of U, from a column. */
  private updateColumn(column: number, step: number, place: number): void {
    const { active, multipliers, seenIn } = this;
    const { factors, byColumn } = active;
    const { index, value } = byColumn;
    const scale = factors.upper.value[place];
    const first = byColumn.start[column];
    let missing = factors.lower.end[step] - factors.lower.start[step];
    let last = byColumn.end[column] - 1;
    factors.work += missing + last - first;
    for (let p = last; p >= first; p--) {
      const i = index[p];
      const multiplier = multipliers[i];
      if (multiplier === 0) continue;
      missing--;
      seenIn[i] = column;
      const change = multiplier * scale;
      const updated = value[p] - change;
      if (Math.abs(updated) > CANCELLED * Math.abs(change)) {
        value[p] = updated;
      } else {
        index[p] = index[last];
        value[p] = value[last--];
        this.dropFromRow(i, column);
      }
    }
    byColumn.end[column] = last + 1;
    if (missing > 0) this.fillIn(column, step, place, missing);
  }

  private fillIn(column: number, step: number, place: number, missing: number): void {
    const { active, seenIn } = this;
    const { factors, byColumn, byRow, rowCount } = active;
    const { index: lowerIndex, value: lowerValue } = factors.lower;
    const scale = factors.upper.value[place];
    byColumn.reserve(column, missing);
    const { index, value } = byColumn;
    let end = byColumn.end[column];
    const full = end + missing;
    for (let p = factors.lower.start[step]; end < full; p++) {
      const i = lowerIndex[p];
      if (seenIn[i] === column) continue;
      index[end] = i;
      value[end++] = -lowerValue[p] * scale;
      byRow.reserve(i, 1);
      byRow.index[byRow.end[i]++] = column;
      rowCount[i]++;
    }
    byColumn.end[column] = end;
    active.entries += missing;
  }

  private dropFromRow(row: number, column: number): void {
    const { start, end, index } = this.active.byRow;
    let place = start[row];
    while (index[place] !== column) place++;
    index[place] = index[--end[row]];
    this.active.rowCount[row]--;
    this.active.entries--;
  }
}
