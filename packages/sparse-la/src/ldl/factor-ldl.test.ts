import { expect, it } from 'vitest';
import { largestDifference } from '../dense/testing/numbers.js';
import { fromRows } from '../triplets.js';
import { factorLdl } from './factor-ldl.js';

const lower = fromRows([
  [2, 0, 0],
  [0, 2, 0],
  [1, 1, 0],
]);

it('solves, and solves again with new values', () => {
  const factors = factorLdl(lower);
  expect(factors.inertia).toEqual({ positive: 2, negative: 1, zero: 0 });
  expect(largestDifference(factors.solve([0, 0, 1]), [0.5, 0.5, -1])).toBeLessThan(1e-15);
  factors.refactor([-1, 1, -3, 1]);
  expect(factors.inertia).toEqual({ positive: 1, negative: 2, zero: 0 });
  expect(largestDifference(factors.solve([0, 0, 1]), [0.75, 0.25, 0.75])).toBeLessThan(1e-15);
});

it('names each misuse', () => {
  expect(() =>
    factorLdl(
      fromRows([
        [1, 2],
        [2, 1],
      ]),
    ),
  ).toThrow('lower.rowIndex[2] is 0 in column 1, but must not be above the diagonal');
  expect(() => factorLdl(fromRows([[1, 0]]))).toThrow('lower.columns is 2, but must be 1');
  expect(() => factorLdl(lower, { threshold: 1 })).toThrow(
    'options.threshold is 1, but must be a number from 0 to 0.5',
  );
  expect(() => factorLdl(lower).solve([1])).toThrow('b has length 1, but must have length 3');
  expect(() => factorLdl(lower).refactor([1, 1, Number.NaN, 1])).toThrow('values[2] is NaN');
});
