import { describe, expect, it } from 'vitest';
import type { CscMatrix } from '../csc.js';
import { largestDifference, signedUniform } from '../dense/testing/numbers.js';
import { multiply, multiplyTransposed } from '../products.js';
import { transpose } from '../transpose.js';
import { fromRows, fromTriplets } from '../triplets.js';
import { factorLu, solveLinear } from './factor-lu.js';
import type { LuOptions } from './settings.js';
import {
  below,
  build,
  type Random,
  randomMatrix,
  relativeResidual,
  seeded,
} from './testing/matrices.js';

function expectSolves(matrix: CscMatrix, options?: LuOptions) {
  const factors = factorLu(matrix, options);
  const b = Array.from({ length: matrix.rows }, (_, i) => Math.sin(i + 1));
  const x = factors.solve(b);
  expect(relativeResidual(multiply(matrix, x), x, b)).toBeLessThan(1e-12);
  const y = factors.solveTransposed(b);
  expect(relativeResidual(multiplyTransposed(matrix, y), y, b)).toBeLessThan(1e-12);
  return factors;
}

/** `rank` columns that are independent by a heavy diagonal, shuffled with sums of pairs of them. */
function rowsOfKnownRank(random: Random, rows: number, columns: number, rank: number): number[][] {
  const density = random() ** 2;
  const all = Array.from({ length: rank }, (_, j) =>
    Array.from({ length: rows }, (_, i) =>
      i === j ? rows : random() < density ? 2 * random() - 1 : 0,
    ),
  );
  while (all.length < columns) {
    const [a, b, weight] = [all[below(random, rank)], all[below(random, rank)], 0.5 + random()];
    all.push(a.map((entry, i) => entry + weight * b[i]));
  }
  const shuffled = all.map((column) => ({ column, key: random() })).sort((a, b) => a.key - b.key);
  return Array.from({ length: rows }, (_, i) => shuffled.map(({ column }) => column[i]));
}

describe.each(['partial', 'rook', 'complete'] as const)('with %s pivoting', (pivoting) => {
  it('finds the rank of any shape, and a nonsingular part of that size', () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = seeded(seed);
      const rows = 1 + below(random, seed < 4 ? 120 : 30);
      const columns = seed % 2 ? rows : 1 + below(random, 60);
      const rank = 1 + below(random, Math.min(rows, columns));
      const entries = rowsOfKnownRank(random, rows, columns, rank);
      const factors = factorLu(fromRows(entries), { pivoting });
      expect(factors.rank).toBe(rank);
      expect(factorLu(transpose(fromRows(entries)), { pivoting }).rank).toBe(rank);
      const kept = entries
        .filter((_, i) => !factors.dependentRows.includes(i))
        .map((row) => row.filter((_, j) => !factors.dependentColumns.includes(j)));
      expect(expectSolves(fromRows(kept), { pivoting }).rank).toBe(rank);
    }
  });
});

it.each(['rook', 'complete'] as const)(
  '%s pivoting sees a singularity that no small entry shows',
  (pivoting) => {
    // The inverse grows as 2^n, though every pivot on the diagonal is 1.
    const n = 70;
    const matrix = build(n, n, (add) => {
      for (let i = 0; i < n; i++) {
        add(i, i, 1);
        if (i > 0) add(i - 1, i, -2);
      }
    });
    expect(factorLu(matrix, { pivoting, factorTolerance: 1.5 }).rank).toBe(n - 1);
  },
);

it('solves a system that fills in and ends on the dense kernels', () => {
  const n = 600;
  const { columnStart, rowIndex, values } = randomMatrix(seeded(1), n, n, 6);
  const matrix = build(n, n, (add) => {
    for (let j = 0; j < n; j++) {
      add(j, j, 0.7);
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) add(rowIndex[p], j, values[p]);
    }
  });
  expectSolves(matrix);
});

/** A five-point stencil with irregular weights. Without `shift` its rows sum to zero. */
function mesh(side: number, shift: number, cut = -1): CscMatrix {
  const random = seeded(side);
  return build(side ** 2, side ** 2, (add) => {
    for (let i = 0; i < side ** 2; i++) {
      add(i, i, shift);
      for (const j of [i - side, i - 1, i + 1, i + side]) {
        if (j < 0 || j >= side ** 2 || i < cut !== j < cut) continue;
        const weight = 0.5 + random();
        add(i, j, -weight);
        add(i, i, weight);
      }
    }
  });
}

it('solves on a mesh with little fill, and when it is indefinite and pivots must wait', () => {
  expect(expectSolves(mesh(50, 1)).nonzeros).toBeLessThan(35 * 50 ** 2);
  for (const factorTolerance of [10, 2]) expectSolves(mesh(40, -2), { factorTolerance });
});

it('finds a null vector for each connected part of a mesh', () => {
  expect(factorLu(mesh(30, 0, 300)).rank).toBe(898);
});

it('keeps the factors of a band with full rows and columns sparse', () => {
  const n = 5000;
  const matrix = build(n, n, (add) => {
    for (let i = 0; i < n; i++) {
      add(i, i, 4);
      add(i, (i + 1) % n, -1);
      add((i + 1) % n, i, -1);
      add(i, 0, Math.cos(i));
      add(i, 7, Math.sin(i));
      add(3, i, 1e-3);
    }
  });
  expect(expectSolves(matrix).nonzeros).toBeLessThan(12 * n);
});

it('takes no notice of the units of rows and columns', () => {
  const solution = solveLinear(
    fromRows([
      [1e-30, 2e-50],
      [3e20, 1],
    ]),
    [3e-30, 4e20],
  );
  if (solution.status !== 'solved') throw new Error('called singular');
  expect(solution.x[0]).toBeCloseTo(1, 12);
  expect(solution.x[1] / 1e20).toBeCloseTo(1, 12);
});

it('solves the empty system', () => {
  expect(solveLinear(fromRows([]), [])).toEqual({ status: 'solved', x: new Float64Array(0) });
});

it('says that a matrix is singular', () => {
  const matrix = fromRows([
    [1, 0, 2],
    [2, 0, 1],
    [3, 0, 3],
  ]);
  expect(solveLinear(matrix, [1, 1, 1])).toEqual({
    status: 'singular',
    rank: 2,
    dependentColumns: [1],
  });
  expect(() => factorLu(matrix).solve([1, 1, 1])).toThrow('matrix is singular: it has rank 2 of 3');
});

const one = fromRows([[1]]);
const wide = fromRows([[1, 2]]);

it.each([
  [() => solveLinear(wide, [1]), 'matrix.columns is 2, but must be 1'],
  [() => factorLu(wide).solve([1]), 'matrix is 1 by 2, but must be square for a solve'],
  [() => solveLinear(one, [1, 2]), 'b has length 2, but must have length 1'],
  [() => factorLu(one).solve([Number.NaN]), 'b[0] is NaN, but must be a finite number'],
  [
    () => factorLu(one, { factorTolerance: 0.1 }),
    'options.factorTolerance is 0.1, but must be a number, 1 or more',
  ],
  [() => factorLu(one, { pivot: 'rook' } as LuOptions), 'options.pivot is not an option'],
])('names misuse %#', (misuse, message) => {
  expect(misuse).toThrow(message);
});

it.each([1, 0.1])('solves with a diagonal inside a border of density %d', (density) => {
  const [n, border] = [2000, density === 1 ? 40 : 200];
  const random = signedUniform(1);
  const rows = Array.from({ length: n + border }, (_, k) => k);
  const columns = [...rows];
  const values = rows.map(() => 30 + random());
  for (let j = 0; j < n; j++) {
    for (let i = n; i < n + border; i++) {
      if (Math.abs(random()) > density) continue;
      rows.push(i, j);
      columns.push(j, i);
      values.push(random(), random());
    }
  }
  const matrix = fromTriplets(n + border, n + border, { rows, columns, values });
  const expected = Float64Array.from({ length: n + border }, random);
  const x = factorLu(matrix).solve(multiply(matrix, expected));
  expect(largestDifference(x, expected)).toBeLessThan(1e-9);
});
