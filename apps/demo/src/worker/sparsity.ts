import type { Pattern } from '@superbasic/sparse-la';
import { Entry, type Sparsity } from '../protocol.js';

const MOST_BLOCKS = 80;

export function sparsityOf(
  rows: number,
  columns: number,
  linear: Pattern,
  nonlinear: Pattern,
): Sparsity {
  const blockRows = Math.min(rows, MOST_BLOCKS);
  const blockColumns = Math.min(columns, MOST_BLOCKS);
  const blocks = new Uint8Array(blockRows * blockColumns);
  const mark = (pattern: Pattern, entry: number) => {
    for (let k = 0; k < pattern.rows.length; k++) {
      const row = Math.floor((pattern.rows[k] * blockRows) / rows);
      const column = Math.floor((pattern.columns[k] * blockColumns) / columns);
      blocks[row * blockColumns + column] = entry;
    }
  };
  mark(linear, Entry.linear);
  mark(nonlinear, Entry.nonlinear);
  const counts = { linear: linear.rows.length, nonlinear: nonlinear.rows.length };
  return { rows, columns, ...counts, blockRows, blockColumns, blocks };
}
