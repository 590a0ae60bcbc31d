import { expect, it } from 'vitest';
import { fromRows, transpose } from './index.js';
import { bytes, integers, reals } from './pool.js';

it('hands out zeros, and no byte twice', () => {
  const arrays = Array.from({ length: 600 }, (_, k) => {
    const array = [reals, integers, bytes][k % 3]((k * 37) % 700);
    expect(array.every((value) => value === 0)).toBe(true);
    return array.fill(1 + (k % 250));
  });
  expect(arrays.every((array, k) => array.every((value) => value === 1 + (k % 250)))).toBe(true);
});

it('goes on after its buffer has been transferred', () => {
  const { buffer } = reals(3);
  structuredClone(buffer, { transfer: [buffer] });
  expect([...reals(3)]).toEqual([0, 0, 0]);
});

it('is not behind the matrices that a caller gets', () => {
  const matrix = fromRows([[1, 2]]);
  for (const { columnStart, rowIndex, values } of [matrix, transpose(matrix)])
    for (const array of [columnStart, rowIndex, values])
      expect(array.buffer.byteLength).toBe(array.byteLength);
});
