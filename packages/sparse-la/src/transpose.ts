import type { CscMatrix } from './csc.js';
import { integers, reals, unshared } from './pool.js';

/** A matrix made from a list of entries, and where in its `values` each of those landed. */
export interface PlacedMatrix {
  readonly matrix: CscMatrix;
  readonly places: Int32Array;
}

/** The starts of the groups that `keys` falls into when sorted; each key is below `groups`. */
export function groupStarts(keys: ArrayLike<number>, count: number, groups: number): Int32Array {
  const starts = integers(groups + 1);
  for (let k = 0; k < count; k++) starts[keys[k] + 1]++;
  for (let group = 0; group < groups; group++) starts[group + 1] += starts[group];
  return starts;
}

function transposeInto(matrix: CscMatrix, places: Int32Array | undefined): CscMatrix {
  const { rows, columns, columnStart, rowIndex, values } = matrix;
  const count = columnStart[columns];
  const rowStart = groupStarts(rowIndex, count, rows);
  const next = integers(rows + 1);
  next.set(rowStart);
  const columnIndex = integers(count);
  const rowValues = reals(count);
  for (let j = 0; j < columns; j++) {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      const place = next[rowIndex[p]]++;
      columnIndex[place] = j;
      rowValues[place] = values[p];
      if (places) places[p] = place;
    }
  }
  return {
    rows: columns,
    columns: rows,
    columnStart: rowStart,
    rowIndex: columnIndex,
    values: rowValues,
  };
}

/** A', which is also A stored by rows. */
export function transpose(matrix: CscMatrix): CscMatrix {
  return unshared(transposeInto(matrix, undefined));
}

/** A', in a form that `refreshValues` can keep up to date with the values of A. */
export function transposeWithPlaces(matrix: CscMatrix): PlacedMatrix {
  const places = integers(matrix.columnStart[matrix.columns]);
  return { matrix: transposeInto(matrix, places), places };
}

/** Gives the matrix new values, in the order of the list it was made from. Repeats are summed. */
export function refreshValues({ matrix, places }: PlacedMatrix, values: ArrayLike<number>): void {
  const target = matrix.values;
  target.fill(0);
  for (let k = 0; k < places.length; k++) target[places[k]] += values[k];
}
