import Papa from 'papaparse';
import { isNumeric } from './numbers.js';

const FORMULA = /^\s*[=+\-@＝＋－＠]/;

/** A user's text as a cell that no spreadsheet takes for a formula. A number stays a number. */
export function asText(cell: string): string {
  return FORMULA.test(cell) && !(/\d/.test(cell) && isNumeric(cell)) ? `'${cell}` : cell;
}

/** Lines of CSV with commas, each of which ends in a line feed. */
export function writeRows(rows: string[][]): string {
  // Where the list separator is another, a bare one would begin a cell, and perhaps a formula.
  const quotes = (cell: string) => /[;\t]/.test(cell);
  return rows.length === 0 ? '' : `${Papa.unparse(rows, { newline: '\n', quotes })}\n`;
}
