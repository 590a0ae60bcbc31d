import Papa from 'papaparse';
import { FormatError } from '../format-error.js';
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
  readonly body: readonly Row[];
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
  const { rows, badQuote } = split(text, delimiter ?? NO_DELIMITER);
  if (badQuote !== undefined) {
    throw new FormatError(`row ${badQuote}: a quotation mark is not closed at the end of its cell`);
  }
  if (rows.length === 0) throw new FormatError('the table is empty');
  const at = headerIndex(rows.slice(0, SAMPLED_ROWS));
  const [header, body] = [rows[at], rows.slice(at + 1)];
  if (header.cells.filter(Boolean).every(isNumeric)) {
    throw new FormatError(
      `row ${header.number} has numbers, but no row above it names all their columns`,
    );
  }
  if (body.length === 0) throw new FormatError(`there is no data below row ${header.number}`);
  return { delimiter, header, body };
}

function split(text: string, delimiter: string, preview = 0) {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n', preview });
  const rows: Row[] = [];
  data.forEach((raw, k) => {
    const cells = raw.map(trimmed);
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) rows.push({ number: k + 1, cells });
  });
  return { rows, badQuote: errors.length > 0 ? (errors[0].row ?? 0) + 1 : undefined };
}

/** The parser leaves the quotes on a cell that has a space before them. */
const trimmed = (cell: string) => cell.replace(/^ +"([^"]*)" *$/, '$1').trim();

/** The one that gives a header of several names, and the most rows that fit under it. */
function delimiterOf(text: string): string | undefined {
  let [best, mostFits]: [string | undefined, number] = [undefined, -1];
  for (const delimiter of DELIMITERS) {
    const { rows } = split(text, delimiter, SAMPLED_ROWS);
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
