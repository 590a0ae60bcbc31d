import { FormatError } from '@superbasic/formats';
import { type Column, listsFor, namesIn, readTable, type Table } from '@superbasic/formats/table';
import type { TextSource } from './protocol.js';

export const MOST_DATA_CHARACTERS = 2_000_000;

/** What a table gives to a model. */
export interface Data {
  readonly lists: ReadonlyMap<string, Float64Array>;
  /** The header of the column that each name stands for. */
  readonly headers: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

/** Reads the columns that the model names. */
export function dataOf({ text, data = '', decimal, hasAxes }: TextSource): Data {
  if (data.length > MOST_DATA_CHARACTERS) {
    throw new Error('Data: the table is longer than the limit of 2,000,000 characters.');
  }
  if (data.trim() === '') return { lists: new Map(), headers: new Map(), warnings: [] };
  try {
    const read = readTable(data, { decimal });
    const table = hasAxes ? withAxes(read, namesIn(text)) : read;
    const lists = listsFor(text, table);
    const unused = lists.size === 0 ? ['the model uses no column of the data'] : [];
    return {
      lists,
      headers: new Map(table.columns.map(({ name, header }) => [name, header])),
      warnings: [...table.warnings, ...unused],
    };
  } catch (error) {
    throw error instanceof FormatError ? new Error(`Data: ${error.fault}.`) : error;
  }
}

/** Unless columns have these names, x and y are the first columns of numbers that are not in use. */
function withAxes(table: Table, used: ReadonlySet<string>): Table {
  const { columns } = table;
  const spare = columns.filter((column) => !used.has(column.name) && looksNumeric(column));
  const axes = ['x', 'y']
    .filter((axis) => used.has(axis) && !columns.some(({ name }) => name === axis))
    .slice(0, spare.length)
    .map((name, k) => ({ ...spare[k], name }));
  return { ...table, columns: [...columns, ...axes] };
}

/** By most of its cells, so that a slip in one is reported and does not select another column. */
function looksNumeric({ cells }: Column): boolean {
  const numeric = cells.filter((cell) => /^[-+−]?[\d.,][\d.,'’ ]*(e[-+]?\d+)?$/i.test(cell));
  return 2 * numeric.length >= cells.length;
}
