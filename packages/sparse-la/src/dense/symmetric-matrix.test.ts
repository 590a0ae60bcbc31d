import { expect, it } from 'vitest';
import { SymmetricMatrix } from './symmetric-matrix.js';
import { dot, largestDifference, signedUniform } from './testing/numbers.js';

it.each([1, 7, 90])("multiplies by (3 I - 2 v v') / 2 of order %i", (length) => {
  const random = signedUniform(length);
  const v = Float64Array.from({ length }, random);
  const x = Float64Array.from({ length }, () => Math.max(random(), -0.5) + 0.5);
  const matrix = new SymmetricMatrix(length);
  matrix.reset(3);
  matrix.addRankOne(-2, v);
  matrix.scale(0.5);
  const expected = x.map((entry, i) => 1.5 * entry - v[i] * dot(v, x));
  matrix.multiply(x, x);
  expect(largestDifference(x, expected)).toBeLessThan(1e-13);
  expect(matrix.get(0, length - 1)).toBe(matrix.get(length - 1, 0));
});
