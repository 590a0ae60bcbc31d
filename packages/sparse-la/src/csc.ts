/**
 * A sparse matrix stored by columns. Column j is entries `columnStart[j]` up to
 * `columnStart[j + 1]` of `rowIndex` and `values`, with rows ascending and none repeated.
 */
export interface CscMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly columnStart: Int32Array;
  readonly rowIndex: Int32Array;
  readonly values: Float64Array;
}

/** The places of a sparse matrix's entries: entry k is at `rows[k]`, `columns[k]`. */
export interface Pattern {
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
}

/** A sparse matrix as a list of entries in any order. Repeated entries are summed. */
export interface Triplets extends Pattern {
  readonly values: ArrayLike<number>;
}

/** Another matrix on the same pattern. */
export function withValues(
  { rows, columns, columnStart, rowIndex }: CscMatrix,
  values: Float64Array,
): CscMatrix {
  return { rows, columns, columnStart, rowIndex, values };
}
