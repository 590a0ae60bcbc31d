import { reals } from '../pool.js';
import type { ActiveMatrix } from './active-matrix.js';
import { CountLists } from './count-lists.js';
import type { LuSettings } from './settings.js';

/** The search settles for the best pivot in this many rows and columns. */
const LINES_SEARCHED = 4;
const UNKNOWN = -1;

/**
 * Markowitz's search: of the entries that pass the threshold test, one with a low merit
 * (row count - 1)(column count - 1). A line with no such entry leaves the lists until it changes.
 */
export class PivotSearch {
  row = -1;
  column = -1;
  private merit = Infinity;
  /** The pivot over the largest entry of its column. It breaks ties. */
  private strength = 0.5;
  private readonly rowLists: CountLists;
  private readonly columnLists: CountLists;
  private readonly rowMax: Float64Array;
  private readonly columnMax: Float64Array;
  private threshold = 0.1;
  private rook = false;
  private complete = false;
  /** For complete pivoting, a bound on every entry. It is only lowered when no pivot passes. */
  private matrixMax = 0.5;

  constructor(private readonly active: ActiveMatrix) {
    const { rows, columns } = active.factors;
    this.rowLists = new CountLists(rows, Math.max(rows, columns));
    this.columnLists = new CountLists(columns, Math.max(rows, columns));
    this.rowMax = reals(rows);
    this.columnMax = reals(columns);
  }

  begin(settings: LuSettings): void {
    this.threshold = 1 / settings.luFactorTolerance;
    this.rook = settings.luPivoting === 'rook';
    this.complete = settings.luPivoting === 'complete';
    this.listAll();
  }

  rowChanged(row: number): void {
    this.rowMax[row] = UNKNOWN;
    this.rowLists.place(row, this.active.rowCount[row]);
  }

  columnChanged(column: number): void {
    const { start, end } = this.active.byColumn;
    this.columnMax[column] = UNKNOWN;
    this.columnLists.place(column, end[column] - start[column]);
    if (this.complete) this.matrixMax = Math.max(this.matrixMax, this.largestInColumn(column));
  }

  /** Sets `row` and `column`, or returns false if all that is left is negligible. */
  find(): boolean {
    if (this.searchLists()) return true;
    this.listAll();
    return this.searchLists();
  }

  private listAll(): void {
    const { factors, nucleus, nucleusSize } = this.active;
    this.rowLists.clear();
    this.columnLists.clear();
    this.matrixMax = 0;
    for (let i = factors.rows - 1; i >= 0; i--) if (factors.stepOfRow[i] < 0) this.rowChanged(i);
    for (let k = nucleusSize - 1; k >= 0; k--) this.columnChanged(nucleus[k]);
  }

  private searchLists(): boolean {
    const { rowLists, columnLists } = this;
    this.merit = Infinity;
    this.column = -1;
    let searched = 0;
    for (let count = 1; count < columnLists.first.length && columnLists.size > 0; count++) {
      for (let j = columnLists.first[count]; j >= 0; j = columnLists.next[j]) {
        if (!this.searchColumn(j, count)) columnLists.remove(j);
        else if (++searched >= LINES_SEARCHED || this.merit <= (count - 1) ** 2) return true;
      }
      // Few entries pass the complete test, and to find a row's values means a search of each column.
      for (let i = this.complete ? -1 : rowLists.first[count]; i >= 0; i = rowLists.next[i]) {
        if (!this.searchRow(i, count)) rowLists.remove(i);
        else if (++searched >= LINES_SEARCHED || this.merit <= count * (count - 1)) return true;
      }
      if (this.merit <= count * count) return true;
    }
    return this.column >= 0;
  }

  /** Returns false if the column has no acceptable pivot. */
  private searchColumn(column: number, count: number): boolean {
    const { byColumn, rowCount } = this.active;
    const { start, end, index } = byColumn;
    let useful = false;
    for (let p = start[column]; p < end[column]; p++) {
      const merit = (count - 1) * (rowCount[index[p]] - 1);
      if (merit > this.merit || this.consider(column, p, merit)) useful = true;
    }
    return useful;
  }

  /** Returns false if the row has no acceptable pivot. */
  private searchRow(row: number, count: number): boolean {
    const { byRow, byColumn } = this.active;
    this.purge(row);
    let useful = false;
    for (let p = byRow.start[row]; p < byRow.end[row]; p++) {
      const j = byRow.index[p];
      const merit = (count - 1) * (byColumn.end[j] - byColumn.start[j] - 1);
      if (merit > this.merit || this.consider(j, this.locate(row, j), merit)) useful = true;
    }
    return useful;
  }

  /** Applies the threshold test to entry p of the columns, and keeps it if it is the best. */
  private consider(column: number, p: number, merit: number): boolean {
    const { byColumn, negligible } = this.active;
    const row = byColumn.index[p];
    const size = Math.abs(byColumn.value[p]);
    const largest = this.largestInColumn(column);
    if (largest === 0 || size < this.threshold * largest) return false;
    if (size <= negligible[column] || size < this.threshold * this.matrixMax) return false;
    if (this.rook && size < this.threshold * this.largestInRow(row)) return false;
    if (merit < this.merit || size > this.strength * largest) {
      this.row = row;
      this.column = column;
      this.merit = merit;
      this.strength = size / largest;
    }
    return true;
  }

  /** Zero for a negligible column, so that it stands in the way of no other. */
  private largestInColumn(column: number): number {
    if (this.columnMax[column] === UNKNOWN) {
      const { start, end, value } = this.active.byColumn;
      let largest = 0;
      for (let p = start[column], last = end[column]; p < last; p++) {
        const size = Math.abs(value[p]);
        if (size > largest) largest = size;
      }
      this.columnMax[column] = largest > this.active.negligible[column] ? largest : 0;
    }
    return this.columnMax[column];
  }

  private largestInRow(row: number): number {
    if (this.rowMax[row] === UNKNOWN) {
      const { byRow, byColumn } = this.active;
      this.purge(row);
      let largest = 0;
      for (let p = byRow.start[row]; p < byRow.end[row]; p++) {
        const j = byRow.index[p];
        if (this.largestInColumn(j) === 0) continue;
        largest = Math.max(largest, Math.abs(byColumn.value[this.locate(row, j)]));
      }
      this.rowMax[row] = largest;
    }
    return this.rowMax[row];
  }

  /** The place among the columns of an entry that is known to be there. */
  locate(row: number, column: number): number {
    const { start, index } = this.active.byColumn;
    let p = start[column];
    while (index[p] !== row) p++;
    return p;
  }

  /** Rids a row's list of the columns that have gone. */
  purge(row: number): void {
    const { byRow, byColumn, rowCount } = this.active;
    const { start, end, index } = byRow;
    if (end[row] - start[row] === rowCount[row]) return;
    let kept = start[row];
    for (let p = kept, last = end[row]; p < last; p++) {
      const j = index[p];
      if (byColumn.end[j] > byColumn.start[j]) index[kept++] = j;
    }
    end[row] = kept;
  }
}
