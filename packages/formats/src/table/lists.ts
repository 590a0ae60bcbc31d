import { FormatError, quoted } from '../format-error.js';
import type { Table } from './read-table.js';

/** The names that model text may use for values: not those in comments, nor those of functions. */
export function namesIn(text: string): Set<string> {
  const words = text.replace(/#.*/g, '').matchAll(/(?<![\p{L}\d_])([\p{L}_][\p{L}\d_]*)( *\()?/gu);
  return new Set(Array.from(words, ([, name, call]) => (call ? '' : name)).filter(Boolean));
}

/**
 * The columns that model text names, as lists for `new Model(text, { where })`. The others are not
 * read as numbers, so they may hold labels, dates or notes.
 */
export function listsFor(text: string, table: Table): Map<string, Float64Array> {
  const wanted = namesIn(text);
  const lists = new Map<string, Float64Array>();
  for (const column of table.columns.filter(({ name }) => wanted.has(name))) {
    if (lists.has(column.name))
      throw new FormatError(`two columns are named ${quoted(column.name)}`);
    lists.set(column.name, column.numbers());
  }
  return lists;
}
