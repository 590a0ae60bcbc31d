import { expect, it } from 'vitest';
import { solveQp } from '../index.js';

it.each([
  ['optimal', { lower: 0, rowLower: [1] }],
  ['infeasible', { lower: 0, rowUpper: [-1] }],
  ['unbounded', { rowUpper: [1] }],
])('each array of an %s result has its own buffer', (status, bounds) => {
  const result = solveQp({ cost: [1, 2], matrix: [[1, 1]], ...bounds });
  expect(result.status).toBe(status);
  const arrays = [...Object.values(result), ...Object.values(result.farkas ?? {})];
  const shared = (array) => ArrayBuffer.isView(array) && array.buffer.byteLength > array.byteLength;
  expect(arrays.filter(shared)).toEqual([]);
});
