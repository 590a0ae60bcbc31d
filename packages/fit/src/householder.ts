/** A = Q R by Householder's reflections, for a matrix stored by columns. */
export class Householder {
  /** R above the diagonal, and from it down the vectors v of the reflections I - v v'. */
  readonly values: Float64Array;
  private readonly diagonal: Float64Array;

  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {
    this.values = new Float64Array(rows * columns);
    this.diagonal = new Float64Array(columns);
  }

  /** Factorises what has been put in `values`. */
  factorize(): void {
    const { rows, columns, values, diagonal } = this;
    for (let k = 0; k < Math.min(rows, columns); k++) {
      const [first, end] = [k * rows + k, (k + 1) * rows];
      let squares = 0;
      for (let p = first; p < end; p++) squares += values[p] * values[p];
      const length = Math.sqrt(squares);
      diagonal[k] = values[first] > 0 ? -length : length;
      if (length === 0) continue;
      const scale = 1 / (Math.sqrt(length) * Math.sqrt(length + Math.abs(values[first])));
      values[first] -= diagonal[k];
      for (let p = first; p < end; p++) values[p] *= scale;
      for (let j = k + 1; j < columns; j++) this.reflect(k, values, j * rows);
    }
  }

  /** Entry (i, j) of R. */
  entry(i: number, j: number): number {
    return i > j || i >= this.rows
      ? 0
      : i === j
        ? this.diagonal[j]
        : this.values[j * this.rows + i];
  }

  /** Overwrites b with Q'b. */
  rotate(b: Float64Array): void {
    for (let k = 0; k < Math.min(this.rows, this.columns); k++) this.reflect(k, b, 0);
  }

  /** Sets x to minimise |A x - b|, and destroys b. A zero pivot leaves its entry 0. */
  solve(b: Float64Array, x: Float64Array): void {
    const { rows, values, diagonal } = this;
    this.rotate(b);
    for (let j = this.columns - 1; j >= 0; j--) {
      x[j] = diagonal[j] && b[j] / diagonal[j];
      for (let i = 0; i < j; i++) b[i] -= values[j * rows + i] * x[j];
    }
  }

  private reflect(k: number, target: Float64Array, offset: number): void {
    const { rows, values } = this;
    const column = k * rows;
    let overlap = 0;
    for (let i = k; i < rows; i++) overlap += values[column + i] * target[offset + i];
    for (let i = k; i < rows; i++) target[offset + i] -= overlap * values[column + i];
  }
}
