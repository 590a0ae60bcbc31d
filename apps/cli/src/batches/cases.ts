import { isUtf8 } from 'node:buffer';
import { asText, type Column, type DecimalMark, readTable } from '@superbasic/formats/table';
import type { Model } from '@superbasic/model';
import { type CaseTable, parametersByName } from '@superbasic/sweep/internal';
import { BadInput } from '../bad-input.js';
import { located, readInput } from '../files.js';

const LISTED = 10;
const SHOWN = 40;
/** A column of these that is no parameter may be a misspelt one. */
const FIGURES = /^[-+\d.,e]*\d$/i;

/** The rows of a table, as values for a model's parameters and as cells for the results. */
export interface Cases {
  readonly table: CaseTable;
  readonly headers: readonly string[];
  /** The same whichever way the file was saved, and safe to open in a spreadsheet. */
  cellsOf(index: number): string[];
  readonly warnings: readonly string[];
}

export function readCases(path: string, model: Model, decimal: DecimalMark | undefined): Cases {
  const bytes = readInput(path);
  const read = located(path, () => readTable(bytes, { decimal }));
  const known = [...parametersByName(model).keys()];
  const parameterOf = parameterFinder(path, known, read.columns);
  const warnings = [...read.warnings, ...codePageWarnings(bytes, read.columns)];
  const [names, columns]: [string[], Float64Array[]] = [[], []];
  const cellReaders = read.columns.map((column) => {
    const name = parameterOf(column);
    if (name === undefined) {
      if (read.rowNumbers.every((_, k) => FIGURES.test(column.cellAt(k))))
        warnings.push(`the column "${column.header}" is no parameter, and is only copied`);
      return (index: number) => asText(column.cellAt(index));
    }
    if (names.includes(name)) throw new BadInput(`${path}: two columns are named "${name}"`);
    const numbers = located(path, () => column.numbers());
    names.push(name);
    columns.push(numbers);
    return (index: number) => String(numbers[index]);
  });
  if (names.length === 0) {
    const listed = known.slice(0, LISTED).join(', ') || 'none: declare one as in "param rate = 1"';
    throw new BadInput(`${path}: no column is a parameter. The model has ${listed}`);
  }
  return {
    table: { count: read.rowNumbers.length, names, columns },
    headers: read.columns.map(({ header }) => header),
    cellsOf: (index) => cellReaders.map((cellAt) => cellAt(index)),
    warnings,
  };
}

/** Nothing in a file names its code page, so only the user can tell whether its text came out right. */
function codePageWarnings(bytes: Uint8Array, columns: readonly Column[]): string[] {
  // Zero bytes show UTF-16.
  if (isUtf8(bytes) || bytes.includes(0)) return [];
  for (const { header, cells } of columns) {
    const sample = [header, ...cells].find((text) => /\P{ASCII}/u.test(text));
    if (sample === undefined) continue;
    const reading = `its text is read as Windows-1252, as in "${sample.slice(0, SHOWN)}"`;
    return [`the file is not UTF-8, so ${reading}. If that is garbled, save it as CSV UTF-8`];
  }
  return [];
}

/** Letter case is overlooked where no other column or parameter has a better claim. */
function parameterFinder(path: string, known: string[], columns: readonly Column[]) {
  const exact = new Set(known);
  const spellingsOf = ({ header, name }: Column) => [name, header.replaceAll(' ', '')];
  const claimed = new Set(columns.flatMap(spellingsOf));
  const unclaimed = known.filter((name) => !claimed.has(name));
  return (column: Column): string | undefined => {
    const spellings = spellingsOf(column);
    const found = spellings.find((each) => exact.has(each));
    if (found !== undefined) return found;
    const lowered = spellings.map((each) => each.toLowerCase());
    const alike = unclaimed.filter((name) => lowered.includes(name.toLowerCase()));
    const refusal = (fault: string) =>
      new BadInput(`${path}: the column "${column.header}" ${fault}`);
    if (alike.length > 1) throw refusal(`may be ${alike.join(' or ')}`);
    if (alike.length === 0 && exact.has(spellings[1].replace(/(\[-?\d+\])+$/, '')))
      throw refusal('is no entry of that parameter');
    return alike[0];
  };
}
