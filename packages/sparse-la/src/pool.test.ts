import { expect, it } from 'vitest';
import { fromRows, transpose } from './index.js';
import { bytes, integers, reals, switchScratch, withScratch } from './pool.js';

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

it('reuses scratch arrays only after their work ends, however it ends', () => {
  const fail = () => {
    reals(900).fill(3);
    throw new Error('failed');
  };
  const kept = withScratch(() => {
    const outer = reals(900).fill(1);
    expect(() => withScratch(fail)).toThrow('failed');
    expect(new Set(reals(900))).toEqual(new Set([0]));
    expect(new Set(outer)).toEqual(new Set([1]));
    switchScratch(false);
    return reals(900).fill(2);
  });
  withScratch(() => {
    for (let k = 0; k < 700; k++) expect(reals(900).fill(4, 1)[0]).toBe(0);
  });
  expect(new Set(kept)).toEqual(new Set([2]));
});
