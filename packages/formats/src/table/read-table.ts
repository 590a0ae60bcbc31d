import { decode, type Source } from '../decode.js';
import { FormatError, quoted } from '../format-error.js';
import type { Cells } from './cells.js';
import { type Grid, gridOf } from './grid.js';
import { type DecimalMark, marksShownBy, numberIn } from './numbers.js';

export interface TableOptions {
  /** By default, the one that the cells show. */
  readonly decimal?: DecimalMark;
}

export interface Column {
  /** As it is in the file. */
  readonly header: string;
  /** The header as a formula can name it: `unit cost (€)` is `unit_cost`. */
  readonly name: string;
  /** The text in each row, trimmed. */
  readonly cells: readonly string[];
  /** One of them, without the memory that all take. */
  cellAt(index: number): string;
  /** @throws {FormatError} with the row and column of a cell that is ambiguous or no number. */
  numbers(): Float64Array;
}

export interface Table {
  /** Those that have a header. */
  readonly columns: readonly Column[];
  /** For each row of data, its number in a spreadsheet. */
  readonly rowNumbers: readonly number[];
  /** What was left out or may mislead, a sentence each. */
  readonly warnings: readonly string[];
}

const ZIP_OR_XLS = /^(PK\p{Cc}{2}|ÐÏ\p{Cc}à)/u;
const TOTAL = /^(grand |sub)?(totals?|sum):?$/i;

/**
 * Reads a table as spreadsheets save it, in any encoding that the other readers take.
 *
 * @throws {FormatError} with the row and the cause.
 */
export function readTable(source: Source, options: TableOptions = {}): Table {
  const text = decode(source);
  if (ZIP_OR_XLS.test(text)) throw new FormatError('this is a workbook: save its sheet as CSV');
  const grid = gridOf(text);
  const columns = grid.header.cells.flatMap((title, k) =>
    title === '' ? [] : [columnOf(grid, k, options)],
  );
  const { rowNumbers } = grid;
  const [labels] = grid.columns;
  const total = rowNumbers.findIndex((_, k) => TOTAL.test(labels.at(k)));
  const warnings =
    total < 0
      ? []
      : [`row ${rowNumbers[total]} is labelled ${quoted(labels.at(total))}, and is read as data`];
  return { columns, rowNumbers, warnings };
}

function columnOf(grid: Grid, column: number, options: TableOptions): Column {
  const [header, cells] = [grid.header.cells[column], grid.columns[column]];
  let all: string[] | undefined;
  return {
    header,
    name: nameOf(header),
    get cells() {
      all ??= [...cells];
      return all;
    },
    cellAt: (index) => cells.at(index),
    numbers: () => numbersOf(grid, column, options),
  };
}

function nameOf(header: string): string {
  const words = header.normalize().match(/[\p{L}\d_]+/gu) ?? [];
  return words.join('_').replace(/^(?=\d|$)/, '_');
}

function numbersOf(grid: Grid, column: number, { decimal }: TableOptions) {
  const cells = grid.columns[column];
  let mark = decimal;
  return new Float64Array(grid.rowNumbers.length).map((_, k) => {
    const cell = cells.at(k);
    const refusal = (fault: string) =>
      new FormatError(
        `row ${grid.rowNumbers[k]}, column ${column + 1} (${quoted(grid.header.cells[column])}): ${fault}`,
      );
    const values = { point: numberIn(cell, 'point'), comma: numberIn(cell, 'comma') };
    const readings = decimal ? [values[decimal]] : [values.point, values.comma];
    const [value, other = value] = readings.filter((reading) => !Number.isNaN(reading));
    if (cell === '') throw refusal('the cell is empty');
    if (value === undefined) {
      throw refusal(
        `${quoted(cell)} is not a number${decimal ? ` with a decimal ${decimal}` : ''}`,
      );
    }
    if (value === other) return value;
    mark ??= settledMark(grid, cells);
    if (mark) return values[mark];
    throw refusal(`${quoted(cell)} may be ${value} or ${other}: say which the decimal mark is`);
  });
}

/** For a cell such as 1,500: the mark that its column shows, or the table, or else the delimiter. */
function settledMark({ columns, delimiter }: Grid, cells: Cells) {
  let shown = marksShownBy(cells);
  if (shown.size === 0) shown = new Set(columns.flatMap((other) => [...marksShownBy(other)]));
  if (shown.size > 0) return shown.size === 1 ? [...shown][0] : undefined;
  const usual = delimiter === ';' ? 'comma' : delimiter === '\t' ? undefined : 'point';
  // The delimiter is too little to go on for taking a sign as the mark of thousands.
  const otherSign = usual === 'point' ? ',' : '.';
  return [...cells].some((text) => text.includes(otherSign)) ? undefined : usual;
}
