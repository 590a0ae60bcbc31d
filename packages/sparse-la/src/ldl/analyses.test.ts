import { expect, it } from 'vitest';
import { fromRows } from '../index.js';
import { Analyses } from './analyses.js';
import { SparseLdl } from './sparse-ldl.js';

/** The lower triangle of a matrix with this diagonal, and a 1 in the first column of one row. */
const lower = (diagonal: number, row: number) =>
  fromRows(
    [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? diagonal : Number(i === row && j === 0)))),
  );

it('shares an analysis between equal patterns only, and never their numbers', () => {
  const known = new Analyses();
  const cases = [
    [2, 1],
    [5, 1],
    [2, 2],
  ];
  const matrices = cases.map(([diagonal, row]) => lower(diagonal, row));
  expect(new Set(matrices.map((matrix) => known.of(matrix, Infinity))).size).toBe(2);
  const factors = matrices.map((matrix) => new SparseLdl(matrix, Infinity, known));
  factors.forEach((ldl, k) => void ldl.factorize(matrices[k].values));
  cases.forEach(([diagonal, row], k) => {
    const x = Float64Array.from([0, 1, 2], (i) => diagonal + Number(i === 0 || i === row));
    factors[k].solve(x);
    for (const value of x) expect(value).toBeCloseTo(1, 12);
  });
});
