import { expect, it } from 'vitest';
import { below, seeded } from './lu/testing/matrices.js';
import { multiply, multiplyTransposed } from './products.js';
import { refreshValues, transpose, transposeWithPlaces } from './transpose.js';
import { fromRows, fromTriplets } from './triplets.js';
import { checkCsc, readBounds } from './validate.js';

it('builds, transposes and multiplies as the list of entries says', () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = seeded(seed);
    const [m, n, count] = [1 + below(random, 8), 1 + below(random, 8), below(random, 40)];
    const draw = (length: number, limit: number) =>
      Array.from({ length }, () => below(random, limit));
    const triplets = { rows: draw(count, m), columns: draw(count, n), values: draw(count, 9) };
    const x = draw(n, 9);
    const expected = new Float64Array(m);
    for (let k = 0; k < count; k++)
      expected[triplets.rows[k]] += triplets.values[k] * x[triplets.columns[k]];

    const matrix = fromTriplets(m, n, triplets);
    checkCsc('matrix', matrix, m, n);
    checkCsc('transpose', transpose(matrix), n, m);
    expect(multiply(matrix, x)).toEqual(expected);
    expect(multiplyTransposed(transpose(matrix), x)).toEqual(expected);
  }
});

it('refreshes a transpose in place', () => {
  const placed = transposeWithPlaces(
    fromRows([
      [1, 2],
      [3, 0],
    ]),
  );
  refreshValues(placed, [10, 30, 20]);
  expect(placed.matrix).toEqual(
    fromRows([
      [10, 30],
      [20, 0],
    ]),
  );
});

it('reads bounds as one number, an array or nothing', () => {
  const bounds = new Float64Array(5);
  readBounds('lower', 1, -Infinity, 2, bounds);
  readBounds('lower', [2, 3], -Infinity, 2, bounds, 2);
  readBounds('lower', undefined, -Infinity, 1, bounds, 4);
  expect([...bounds]).toEqual([1, 1, 2, 3, -Infinity]);
});

const column = fromRows([[1], [2]]);

it.each([
  [
    () => fromTriplets(2, 2, { rows: [0, 2], columns: [0, 0], values: [1, 1] }),
    'triplets.rows[1] is 2, but must be a whole number, at least 0 and below 2',
  ],
  [
    () => fromTriplets(1, 1, { rows: [0], columns: [0], values: [] }),
    'triplets.values has length 0, but must have length 1',
  ],
  [() => fromRows([[1, 2], [3]]), 'rows[1] has length 1, but must have length 2'],
  [
    () => checkCsc('A', { ...column, rowIndex: Int32Array.of(1, 0) }),
    'A.rowIndex[1] is 0 after 1, but the rows of column 0 must ascend',
  ],
  [
    () => checkCsc('A', { ...column, columnStart: Int32Array.of(1, 2) }),
    'A.columnStart[0] is 1, but must be 0',
  ],
  [
    () => checkCsc('A', { rows: [0], columns: [0], values: [1] } as never),
    'A holds triplets, which must first go through fromTriplets',
  ],
  [
    () => checkCsc('A', { ...column, values: Float64Array.of(1, Infinity) }),
    'A.values[1] is Infinity, but must be a finite number',
  ],
  [
    () => readBounds('upper', [-Infinity], Infinity, 1, new Float64Array(1)),
    'upper[0] is -Infinity, but must be a finite number or Infinity',
  ],
])('names misuse %#', (misuse, message) => {
  expect(misuse).toThrow(message);
});
