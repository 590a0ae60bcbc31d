import type { CscMatrix, Pattern } from './csc.js';
import { InputError } from './input-error.js';

function show(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`;
  return typeof value === 'bigint' ? `${value}n` : String(value);
}

/** Checks that `value` can be a number of rows or columns. */
export function checkDimension(name: string, value: number): void {
  if (!Number.isInteger(value) || value < 0 || value >= 2 ** 31 - 1) {
    throw new InputError(name, `is ${show(value)}, but must be a whole number from 0 to 2^31 - 2`);
  }
}

/** Checks that `array` is one, and has `length` entries if that is given. */
export function checkLength(name: string, array: ArrayLike<unknown>, length?: number): void {
  if (typeof array !== 'object' || array === null || typeof array.length !== 'number') {
    throw new InputError(name, `is ${show(array)}, but must be an array`);
  }
  if (length !== undefined && array.length !== length) {
    throw new InputError(name, `has length ${array.length}, but must have length ${length}`);
  }
}

/** Checks that `vector` holds finite numbers, `length` of them if that is given. */
export function checkVector(name: string, vector: ArrayLike<number>, length?: number): void {
  checkLength(name, vector, length);
  for (let i = 0; i < vector.length; i++) {
    if (!Number.isFinite(vector[i])) {
      throw new InputError(name, `is ${show(vector[i])}, but must be a finite number`, i);
    }
  }
}

function checkIndex(name: string, index: number, limit: number, place: number): void {
  if (!Number.isInteger(index) || index < 0 || index >= limit) {
    const range = `a whole number, at least 0 and below ${limit}`;
    throw new InputError(name, `is ${show(index)}, but must be ${range}`, place);
  }
}

function checkObject(name: string, value: unknown, fields: string): void {
  if (typeof value !== 'object' || value === null) {
    throw new InputError(name, `is ${show(value)}, but must be an object with ${fields}`);
  }
}

/** Checks that every entry of `pattern` lies inside a matrix of the given size. */
export function checkPattern(name: string, pattern: Pattern, rows: number, columns: number): void {
  checkObject(name, pattern, 'rows and columns');
  const rowsName = `${name}.rows`;
  const columnsName = `${name}.columns`;
  checkLength(rowsName, pattern.rows);
  checkLength(columnsName, pattern.columns, pattern.rows.length);
  for (let k = 0; k < pattern.rows.length; k++) {
    checkIndex(rowsName, pattern.rows[k], rows, k);
    checkIndex(columnsName, pattern.columns[k], columns, k);
  }
}

/** Checks all that `CscMatrix` promises, that the values are finite, and the size if given. */
export function checkCsc(name: string, matrix: CscMatrix, rows?: number, columns?: number): void {
  checkObject(name, matrix, 'rows, columns, columnStart, rowIndex and values');
  if (matrix.rows && typeof matrix.rows === 'object')
    throw new InputError(name, 'holds triplets, which must first go through fromTriplets');
  checkDimension(`${name}.rows`, matrix.rows);
  checkDimension(`${name}.columns`, matrix.columns);
  if (rows !== undefined && matrix.rows !== rows) {
    throw new InputError(`${name}.rows`, `is ${matrix.rows}, but must be ${rows}`);
  }
  if (columns !== undefined && matrix.columns !== columns) {
    throw new InputError(`${name}.columns`, `is ${matrix.columns}, but must be ${columns}`);
  }
  const { columnStart, rowIndex } = matrix;
  checkColumnStarts(`${name}.columnStart`, columnStart, matrix.columns);
  const indexName = `${name}.rowIndex`;
  checkLength(indexName, rowIndex, columnStart[matrix.columns]);
  checkVector(`${name}.values`, matrix.values, rowIndex.length);
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      checkIndex(indexName, rowIndex[p], matrix.rows, p);
      if (p > columnStart[j] && rowIndex[p] <= rowIndex[p - 1]) {
        const fault = `is ${rowIndex[p]} after ${rowIndex[p - 1]}`;
        throw new InputError(indexName, `${fault}, but the rows of column ${j} must ascend`, p);
      }
    }
  }
}

function checkColumnStarts(name: string, starts: ArrayLike<number>, columns: number): void {
  checkLength(name, starts, columns + 1);
  if (starts[0] !== 0) throw new InputError(name, `is ${show(starts[0])}, but must be 0`, 0);
  for (let j = 1; j <= columns; j++) {
    if (!Number.isInteger(starts[j]) || starts[j] < starts[j - 1]) {
      const range = `a whole number, at least ${starts[j - 1]}`;
      throw new InputError(name, `is ${show(starts[j])}, but must be ${range}`, j);
    }
  }
}

/**
 * Writes `length` bounds into `target` from `offset` on. One number stands for all of them.
 * `absent` is -Infinity for lower bounds and Infinity for upper ones; its opposite is refused.
 */
export function readBounds(
  name: string,
  given: number | ArrayLike<number> | undefined,
  absent: number,
  length: number,
  target: Float64Array,
  offset = 0,
): void {
  if (given === undefined || typeof given === 'number') {
    target.fill(checkBound(name, given ?? absent, absent), offset, offset + length);
    return;
  }
  checkLength(name, given, length);
  for (let i = 0; i < length; i++) target[offset + i] = checkBound(name, given[i], absent, i);
}

function checkBound(name: string, bound: number, absent: number, index?: number): number {
  if (typeof bound !== 'number' || Number.isNaN(bound) || bound === -absent) {
    throw new InputError(
      name,
      `is ${show(bound)}, but must be a finite number or ${absent}`,
      index,
    );
  }
  return bound;
}
