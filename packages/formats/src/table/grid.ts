import Papa from 'papaparse';
import { counted, FormatError } from '../format-error.js';
import { Cells } from './cells.js';
import { isNumeric } from './numbers.js';

/** A row that is not empty, without the empty cells at its end. */
export interface Row {
  /** As a spreadsheet shows it, counted from 1. */
  readonly number: number;
  readonly cells: readonly string[];
}

/** The cells of a table, without what stands above its header. */
export interface Grid {
  /** Absent if there is one column. */
  readonly delimiter?: string;
  readonly header: Row;
  /** One for each cell of the header. */
  readonly columns: readonly Cells[];
  /** The number of each row below the header. */
  readonly rowNumbers: readonly number[];
}

/** Commas come last, since they may also stand inside numbers. */
const DELIMITERS = ['\t', ';', '|', ','];
/** A control character that stands for no delimiter at all. */
const NO_DELIMITER = '\x1f';
const SAMPLED_ROWS = 200;

/** Splits decoded text into cells. It finds the delimiter and the header. */
export function gridOf(whole: string): Grid {
  // Excel reads and hides this line.
  const [declaration = '', declared] = /^"?sep=([\t;|,])"?[\t;|, ]*\n/i.exec(whole) ?? [];
  const text = whole.slice(declaration.length);
  const delimiter = declared ?? delimiterOf(text);
  const sample = sampleOf(text, delimiter ?? NO_DELIMITER, (row) => {
    throw unclosedQuote(row);
  });
  if (sample.length === 0) throw new FormatError('the table is empty');
  const header = sample[headerIndex(sample)];
  if (header.cells.filter(Boolean).every(isNumeric)) {
    throw new FormatError(
      `row ${header.number} has numbers, but no row above it names all their columns`,
    );
  }
  return { delimiter, header, ...bodyOf(text, delimiter, header) };
}

function bodyOf(text: string, delimiter: string | undefined, header: Row) {
  const columns = header.cells.map(() => new Cells());
  const rowNumbers: number[] = [];
  visitRows(text, delimiter ?? NO_DELIMITER, ({ number, cells }, hasBadQuote) => {
    if (hasBadQuote) throw unclosedQuote(number);
    if (number <= header.number) return true;
    if (cells.length > columns.length) {
      const hint = delimiter === ',' ? ': put quotes round a cell that has a comma' : '';
      throw new FormatError(
        `row ${number} has ${counted(cells.length, 'cell')}, but the header in row ${header.number} has ${columns.length}${hint}`,
      );
    }
    rowNumbers.push(number);
    for (const [k, column] of columns.entries()) column.push(cells[k] ?? '');
    return true;
  });
  if (rowNumbers.length === 0) throw new FormatError(`there is no data below row ${header.number}`);
  return { columns, rowNumbers };
}

const unclosedQuote = (row: number) =>
  new FormatError(`row ${row}: a quotation mark is not closed at the end of its cell`);

function sampleOf(text: string, delimiter: string, onBadQuote?: (row: number) => void): Row[] {
  const rows: Row[] = [];
  visitRows(text, delimiter, (row, hasBadQuote) => {
    if (hasBadQuote) onBadQuote?.(row.number);
    return rows.push(row) < SAMPLED_ROWS;
  });
  return rows;
}

/** Hands over one row at a time, for as long as `visit` returns true. */
function visitRows(
  text: string,
  delimiter: string,
  visit: (row: Row, hasBadQuote: boolean) => boolean,
): void {
  let number = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    // The fast mode begins by splitting the whole text into lines.
    fastMode: false,
    step({ data, errors }, parser) {
      number++;
      const [cells, hasBadQuote] = [data.map(trimmed), errors.length > 0];
      while (cells.at(-1) === '') cells.pop();
      if (cells.length === 0 && !hasBadQuote) return;
      if (!visit({ number, cells }, hasBadQuote)) parser.abort();
    },
  });
}

/** The parser leaves the quotes on a cell that has a space before them. */
const trimmed = (cell: string) => cell.replace(/^ +"([^"]*)" *$/, '$1').trim();

/** The one that gives a header of several names, and the most rows that fit under it. */
function delimiterOf(text: string): string | undefined {
  let [best, mostFits]: [string | undefined, number] = [undefined, -1];
  for (const delimiter of DELIMITERS) {
    const rows = sampleOf(text, delimiter);
    const at = headerIndex(rows);
    const names = rows[at]?.cells ?? [];
    // A single column may still have a delimiter at the end of each line.
    if (names.length === 1 && text.includes(`${names[0]}${delimiter}`)) best ??= delimiter;
    if (names.length < 2 || names.every(isNumeric)) continue;
    if (names.some((name) => best !== undefined && name.endsWith(best))) continue;
    const fits = rows.slice(at + 1).filter(({ cells }) => cells.length === names.length).length;
    if (fits > mostFits) [best, mostFits] = [delimiter, fits];
  }
  return best;
}

/** The header is as wide as the data, and above its first number. Titles are narrower, or apart. */
function headerIndex(rows: readonly Row[]): number {
  const width = usualWidth(rows);
  const wide = rows.filter(({ cells }) => cells.length >= width);
  const firstData = wide.findIndex(({ cells }) => cells.some(isNumeric));
  if (firstData <= 0) return rows.indexOf(wide[0]);
  const above = wide.slice(0, firstData);
  const gap = above.findLastIndex(({ number }, k) => number - 1 !== above[k - 1]?.number);
  // Of several, one of plain words is the likelier: a title has spaces, and a row of units follows.
  const plain = above.slice(gap).find(({ cells }) => width > 1 && !cells.join('').includes(' '));
  return rows.indexOf(plain ?? above[above.length - 1]);
}

/** Of the rows that hold numbers, if any do. */
function usualWidth(rows: readonly Row[]): number {
  const numeric = rows.filter(({ cells }) => cells.some(isNumeric));
  const widths = (numeric.length > 0 ? numeric : rows).map(({ cells }) => cells.length);
  return widths.sort((a, b) => a - b)[(widths.length - 1) >> 1];
}
