import { describe, expect, it } from 'vitest';
import type { CscMatrix } from '../csc.js';
import { largestDifference, signedUniform } from '../dense/testing/numbers.js';
import { type FactorizeOptions, SparseLdl } from './sparse-ldl.js';
import { type Entry, gridLaplacian, lowerTriangle, symmetricProduct } from './testing/matrices.js';

/** Factorises, and checks the residual of a consistent system. */
function factorAndSolve(matrix: CscMatrix, options: FactorizeOptions = {}): SparseLdl {
  const ldl = new SparseLdl(matrix);
  expect(ldl.factorize(matrix.values, options)).toBe(true);
  const b = symmetricProduct(matrix, Float64Array.from({ length: matrix.rows }, signedUniform(0)));
  const x = new Float64Array(matrix.rows);
  expect(ldl.solveRefined(b, x)).toBeLessThan(1e-12);
  expect(largestDifference(symmetricProduct(matrix, x), b)).toBeLessThan(1e-9);
  return ldl;
}

/**
 * [H A'; A 0] with n positive and m negative eigenvalues. A has a dominant entry in each row, in a
 * column of its own. H is zero in those columns, and positive in the others.
 */
function saddlePoint(n: number, m: number, perRow: number, seed: number): Entry[] {
  const random = signedUniform(seed);
  const entries: Entry[] = [];
  for (let j = m; j < n; j++) entries.push([j, j, 1.1 + random()]);
  for (let i = 0; i < m; i++) {
    entries.push([n + i, i, 1]);
    for (let k = 0; k < perRow; k++) {
      entries.push([n + i, Math.floor(Math.abs(random()) * n), random() / perRow]);
    }
  }
  return entries;
}

/** M'DM for a sparse unit triangular M, which has the inertia of the diagonal D. */
function congruentTo(diagonal: number[], seed: number): Entry[] {
  const random = signedUniform(seed);
  return diagonal.flatMap((d, k) => {
    const row = new Map(
      [0, 1].map(() => [Math.floor(Math.abs(random()) * k), Math.sign(random()) / 2]),
    );
    row.set(k, 1);
    return [...row].flatMap(([i, a]) =>
      [...row].filter(([j]) => j <= i).map(([j, b]): Entry => [i, j, a * d * b]),
    );
  });
}

describe.each([0.5, 0.01, 1e-8])('with a threshold of %d', (threshold) => {
  it('finds the inertia of saddle-point matrices with many zeros on the diagonal', () => {
    for (let seed = 0; seed < 60; seed++) {
      const n = 1 + ((seed * seed) % 311);
      const m = Math.floor((n * (seed % 5)) / 4);
      const matrix = lowerTriangle(n + m, saddlePoint(n, m, 1 + (seed % 7), seed));
      expect(factorAndSolve(matrix, { threshold }).inertia).toEqual({
        positive: n,
        negative: m,
        zero: 0,
      });
    }
  });

  it('finds the inertia of indefinite and singular matrices', () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = signedUniform(seed);
      const signs = Array.from({ length: 1 + 3 * seed }, () => Math.round(1.4 * random()));
      const [negative, zero, positive] = [-1, 0, 1].map((s) => signs.filter((d) => d === s).length);
      const matrix = lowerTriangle(signs.length, congruentTo(signs, seed));
      expect(factorAndSolve(matrix, { threshold, zeroTolerance: 1e-11 }).inertia).toEqual({
        positive,
        negative,
        zero,
      });
    }
  });

  it.each([1, 1e-6, 1e6])('finds the inertia with 10,000 second differences and H = %d I', (h) => {
    const n = 10_000;
    const entries: Entry[] = Array.from({ length: n + 2 }, (_, j) => [j, j, h]);
    for (let i = 0; i < n; i++)
      entries.push([n + 2 + i, i, 1], [n + 2 + i, i + 1, -2], [n + 2 + i, i + 2, 1]);
    const matrix = lowerTriangle(2 * n + 2, entries);
    const ldl = new SparseLdl(matrix);
    ldl.factorize(matrix.values, { threshold });
    expect(ldl.inertia).toEqual({ positive: n + 2, negative: n, zero: 0 });
  });
});

it('counts the eigenvalues of a grid below a shift', () => {
  const side = 40;
  const shift = 2.345;
  const line = Array.from(
    { length: side },
    (_, k) => 2 - 2 * Math.cos((Math.PI * (k + 1)) / (side + 1)),
  );
  const below = line.flatMap((a) => line.filter((b) => a + b < shift)).length;
  const entries = gridLaplacian(side, 2).map(
    ([i, j, value]): Entry => [i, j, i === j ? value - shift : value],
  );
  expect(factorAndSolve(lowerTriangle(side * side, entries)).inertia.negative).toBe(below);
});

it('solves with a dense matrix whose diagonal is zero, without refinement', () => {
  const n = 150;
  const random = signedUniform(3);
  const entries: Entry[] = [];
  for (let j = 0; j < n; j++) for (let i = j + 1; i < n; i++) entries.push([i, j, random()]);
  const matrix = lowerTriangle(n, entries);
  const expected = Float64Array.from({ length: n }, random);
  const x = symmetricProduct(matrix, expected);
  factorAndSolve(matrix).solve(x);
  expect(largestDifference(x, expected)).toBeLessThan(1e-8);
});

it('reuses its analysis, also after it has given up at too many negative pivots', () => {
  const matrix = lowerTriangle(500, saddlePoint(300, 200, 3, 1));
  const ldl = new SparseLdl(matrix);
  const negated = matrix.values.map((value) => -value);
  expect(ldl.factorize(negated, { maxNegative: 0 })).toBe(false);
  // This one stops in the last front, with updates pending.
  expect(ldl.factorize(negated, { maxNegative: 299 })).toBe(false);
  expect(ldl.factorize(matrix.values, { maxNegative: 200 })).toBe(true);
  expect(ldl.inertia).toEqual({ positive: 300, negative: 200, zero: 0 });
});

it('gives up within a large front at its deadline, and is none the worse for it', () => {
  const size = 200;
  const entries: Entry[] = [];
  for (let j = 0; j < size; j++)
    for (let i = j; i < size; i++) entries.push([i, j, i === j ? 2 : 1]);
  const matrix = lowerTriangle(size, entries);
  const ldl = new SparseLdl(matrix);
  expect(ldl.factorize(matrix.values, { deadline: 0 })).toBe(false);
  expect(ldl.inertia.positive).toBeLessThan(size);
  expect(ldl.factorize(matrix.values)).toBe(true);
  expect(ldl.inertia).toEqual({ positive: size, negative: 0, zero: 0 });
});

it.each([
  [1e-10, { positive: 20_000, negative: 1, zero: 0 }],
  [0, { positive: 1, negative: 1, zero: 19_999 }],
])('stays sparse with a dense row and a diagonal of %d', (diagonal, inertia) => {
  const n = 20_000;
  const entries = Array.from({ length: n }, (_, j): Entry[] => [
    [j, j, diagonal],
    [n, j, 1],
  ]).flat();
  const matrix = lowerTriangle(n + 1, entries);
  const ldl = new SparseLdl(matrix);
  ldl.factorize(matrix.values);
  expect(ldl.inertia).toEqual(inertia);
  expect(ldl.storedEntries).toBeLessThan(10 * n);
});

it('ends on an empty matrix, and on one with a NaN', () => {
  expect(factorAndSolve(lowerTriangle(0, [])).inertia).toEqual({
    positive: 0,
    negative: 0,
    zero: 0,
  });
  const matrix = lowerTriangle(50, [...saddlePoint(30, 20, 3, 1), [40, 3, Number.NaN]]);
  const ldl = new SparseLdl(matrix);
  ldl.factorize(matrix.values);
  expect(ldl.solveRefined(new Float64Array(50).fill(1), new Float64Array(50))).toBeNaN();
});

it('finds a better order once zeros on the diagonal have cost it many delays', () => {
  const n = 60 * 60;
  const entries = gridLaplacian(60, 2).flatMap(([i, j, value]): Entry[] => [
    [n + i, j, value],
    [n + j, i, value],
    [j, j, 1],
  ]);
  const matrix = lowerTriangle(2 * n, entries);
  const ldl = new SparseLdl(matrix);
  const sizes = [0, 1, 2, 3].map(() => ldl.factorize(matrix.values) && ldl.storedEntries);
  expect(sizes[3]).toBeLessThan(0.7 * Number(sizes[0]));
  expect(ldl.inertia).toEqual({ positive: n, negative: n, zero: 0 });
});
