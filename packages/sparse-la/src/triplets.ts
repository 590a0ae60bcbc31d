import type { CscMatrix, Pattern, Triplets } from './csc.js';
import { integers, reals, unshared } from './pool.js';
import { groupStarts, type PlacedMatrix, refreshValues } from './transpose.js';
import { checkDimension, checkLength, checkPattern, checkVector } from './validate.js';

/** A matrix of zeros on `pattern`, whose repeated entries share a place. Nothing is checked. */
export function fromPattern(rows: number, columns: number, pattern: Pattern): PlacedMatrix {
  const { rows: rowOf, columns: columnOf } = pattern;
  const count = rowOf.length;

  // Two stable counting sorts, by row and then by column. `places` is the buffer between them.
  const places = integers(count);
  const nextInRow = groupStarts(rowOf, count, rows);
  for (let k = 0; k < count; k++) places[nextInRow[rowOf[k]]++] = k;
  const sorted = integers(count);
  const columnStart = groupStarts(columnOf, count, columns);
  for (let q = 0; q < count; q++) sorted[columnStart[columnOf[places[q]]]++] = places[q];

  // Each start has moved to its column's end. Merge repeats, and let `sorted` become the rows.
  let size = 0;
  for (let j = 0, q = 0; j < columns; j++) {
    const end = columnStart[j];
    columnStart[j] = size;
    for (let previous = -1; q < end; q++) {
      const k = sorted[q];
      if (rowOf[k] !== previous) sorted[size++] = previous = rowOf[k];
      places[k] = size - 1;
    }
  }
  columnStart[columns] = size;
  const rowIndex = size === count ? sorted : sorted.slice(0, size);
  const values = reals(size);
  return { matrix: { rows, columns, columnStart, rowIndex, values }, places };
}

/**
 * Builds a matrix from entries in any order. Repeated entries are summed, and zeros are kept.
 * @throws InputError if an index is out of range or a value is not finite.
 */
export function fromTriplets(rows: number, columns: number, triplets: Triplets): CscMatrix {
  checkDimension('rows', rows);
  checkDimension('columns', columns);
  checkPattern('triplets', triplets, rows, columns);
  checkVector('triplets.values', triplets.values, triplets.rows.length);
  const placed = fromPattern(rows, columns, triplets);
  refreshValues(placed, triplets.values);
  return unshared(placed.matrix);
}

/**
 * Builds a matrix from an array of rows, leaving out the zeros.
 * @throws InputError if the rows differ in length or a value is not finite.
 */
export function fromRows(rows: readonly ArrayLike<number>[]): CscMatrix {
  checkLength('rows', rows);
  const columns = rows[0]?.length ?? 0;
  const triplets = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  for (let i = 0; i < rows.length; i++) {
    checkVector(`rows[${i}]`, rows[i], columns);
    for (let j = 0; j < columns; j++) {
      if (rows[i][j] === 0) continue;
      triplets.rows.push(i);
      triplets.columns.push(j);
      triplets.values.push(rows[i][j]);
    }
  }
  return fromTriplets(rows.length, columns, triplets);
}
