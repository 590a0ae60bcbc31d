import { doubled } from '@superbasic/model/internal';
import type { Triplets } from '@superbasic/sparse-la';

/** A sparse matrix as a growing list of entries. */
export class Entries {
  count = 0;
  private rows = new Int32Array(0);
  private columns = new Int32Array(0);
  private values = new Float64Array(0);

  add(row: number, column: number, value: number): void {
    if (this.count === this.rows.length) {
      this.rows = doubled(this.rows);
      this.columns = doubled(this.columns);
      this.values = doubled(this.values);
    }
    this.rows[this.count] = row;
    this.columns[this.count] = column;
    this.values[this.count++] = value;
  }

  triplets(): Triplets {
    const { rows, columns, values, count } = this;
    return {
      rows: rows.slice(0, count),
      columns: columns.slice(0, count),
      values: values.slice(0, count),
    };
  }
}
