/* Like `./internal`, this subpath carries no promise. It is apart so that only its users load the CSV parser. */
export { listsFor, namesIn } from './table/lists.js';
export type { DecimalMark } from './table/numbers.js';
export { type Column, readTable, type Table, type TableOptions } from './table/read-table.js';
export { asText, writeRows } from './table/write-rows.js';
