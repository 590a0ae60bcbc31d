import { describe, expect, it } from 'vitest';
import type { CscMatrix } from '../csc.js';
import { multiply, multiplyTransposed } from '../products.js';
import { SparseVector } from '../sparse-vector.js';
import { fromRows } from '../triplets.js';
import { BasisLu } from './basis-lu.js';
import { settingsFrom } from './settings.js';
import {
  below,
  build,
  largest,
  type Random,
  randomMatrix,
  relativeResidual,
  seeded,
} from './testing/matrices.js';

const defaults = settingsFrom({});
const nonzeros = (v: Float64Array) => [...v.keys()].filter((i) => v[i] !== 0);

function forEntries(matrix: CscMatrix, j: number, visit: (row: number, value: number) => void) {
  if (j >= matrix.columns) return visit(j - matrix.columns, -1);
  for (let p = matrix.columnStart[j]; p < matrix.columnStart[j + 1]; p++) {
    visit(matrix.rowIndex[p], matrix.values[p]);
  }
}

function columnOf(matrix: CscMatrix, j: number): SparseVector {
  const column = new SparseVector(matrix.rows);
  forEntries(matrix, j, (i, value) => column.insert(i, value));
  return column;
}

function factorize(lu: BasisLu, matrix: CscMatrix, basic: number[]): void {
  for (let k = lu.factorize(matrix, basic) - 1; k >= 0; k--) {
    basic[lu.dependentPositions[k]] = matrix.columns + lu.unpivotedRows[k];
  }
}

function expectAccurateSolves(lu: BasisLu, matrix: CscMatrix, basic: number[], random: Random) {
  const m = matrix.rows;
  const basis = build(m, m, (add) => {
    for (let k = 0; k < m; k++) forEntries(matrix, basic[k], (i, value) => add(i, k, value));
  });
  for (const transposed of [false, true]) {
    const b = new Float64Array(m);
    for (let k = random() < 0.7 ? 1 : m; k > 0; k--) b[below(random, m)] = random() - 0.5;
    const sparse = new SparseVector(m);
    for (const i of nonzeros(b)) sparse.insert(i, b[i]);
    const dense = b.slice();
    lu[transposed ? 'solveTransposed' : 'solve'](sparse);
    lu[transposed ? 'solveTransposedDense' : 'solveDense'](dense);
    for (const x of [sparse.values, dense]) {
      const product = (transposed ? multiplyTransposed : multiply)(basis, x);
      expect(relativeResidual(product, x, b)).toBeLessThan(1e-9);
    }
    const listed = sparse.indices.slice(0, sparse.count).sort();
    expect(listed.join()).toBe(nonzeros(sparse.values).join());
  }
}

/** Solves for three columns at once, and holds each result to that of a solve by itself. */
function solveThree(lu: BasisLu, columns: SparseVector[]): void {
  const alone = columns.map(({ values }) => values.slice());
  for (const x of alone) lu.solveDense(x);
  const [column, second, third] = columns;
  const others = new Float64Array(2 * lu.size);
  lu.solveEnteringWith(column, second, third, others);
  const listed = new Set(column.indices.slice(0, column.count));
  expect(listed.size).toBe(column.count);
  expect(nonzeros(column.values).filter((i) => !listed.has(i))).toEqual([]);
  const together = [
    column.values,
    alone[1].map((entry, i) => (listed.has(i) ? others[2 * i] : entry)),
    alone[2].map((_, i) => (listed.has(i) ? others[2 * i + 1] : 0)),
  ];
  alone.forEach((x, side) => {
    const error = largest(x.map((entry, i) => entry - together[side][i]));
    expect(error).toBeLessThan(1e-9 * (1 + largest(x)));
  });
}

describe.each(['partial', 'rook', 'complete'] as const)('with %s pivoting', (luPivoting) => {
  it('solves accurately through repairs and updates', () => {
    let updates = 0;
    for (let seed = 0; seed < 40; seed++) {
      const random = seeded(seed);
      const m = seed === 0 ? 2500 : 1 + below(random, 120);
      const matrix = randomMatrix(random, m, 2 * m, seed === 0 ? 1 : 1 + (seed % 5));
      const basic = Array.from({ length: m }, (_, k) => (random() < 0.2 ? 2 * m + k : k));
      const lu = new BasisLu(m, { ...defaults, luPivoting, luDensityTolerance: 1.3 * random() });
      factorize(lu, matrix, basic);
      for (let round = 0; round < 30; round++) {
        expectAccurateSolves(lu, matrix, basic, random);
        const entering = below(random, 3 * m);
        const column = columnOf(matrix, entering);
        if (round % 2) lu.solveEntering(column);
        else solveThree(lu, [column, columnOf(matrix, round % m), columnOf(matrix, seed % m)]);
        if (column.count === 0) continue;
        const position = column.indices[below(random, column.count)];
        const pivot = column.values[position];
        if (Math.abs(pivot) < 0.05 * largest(column.values)) continue;
        if (random() < 0.5) lu.solveLeaving(position, column);
        basic[position] = entering;
        if (lu.replaceColumn(position, pivot) === 'updated') updates++;
        else factorize(lu, matrix, basic);
      }
    }
    expect(updates).toBeGreaterThan(400);
  });
});

it('follows a few nonzeros through a large basis, time after time', () => {
  const m = 70_000;
  const matrix = build(m, m, (add) => {
    for (let j = 0; j < m; j++) {
      add(j, j, 1);
      add((j + m / 5) % m, j, 0.5);
    }
  });
  const lu = new BasisLu(m, defaults);
  lu.factorize(matrix, [...new Int32Array(m).keys()]);
  for (const j of [0, 69_999, 32_768, 1023, 40_000]) {
    const column = columnOf(matrix, j);
    lu.solve(column);
    expect([column.count, column.indices[0]]).toEqual([1, j]);
    expect(column.values[j]).toBeCloseTo(1, 14);
    solveThree(
      lu,
      [j, (j + 5000) % m, m + j].map((k) => columnOf(matrix, k)),
    );
  }
});

it('takes a basis of size 0', () => {
  const lu = new BasisLu(0, defaults);
  expect(lu.factorize(fromRows([]), [])).toBe(0);
  const empty = new SparseVector(0);
  lu.solve(empty);
  expect(empty.count).toBe(0);
});

it('gives a row of the inverse', () => {
  const lu = new BasisLu(2, defaults);
  lu.factorize(
    fromRows([
      [2, 1],
      [0, 4],
    ]),
    [0, 1],
  );
  const row = new SparseVector(2);
  lu.solveLeaving(0, row);
  expect([...row.values]).toEqual([0.5, -0.125]);
});

it('takes a column of NaN for dependent', () => {
  const matrix = fromRows([
    [1, 2],
    [3, 4],
  ]);
  matrix.values.fill(Number.NaN, 0, 2);
  const lu = new BasisLu(2, defaults);
  lu.factorize(matrix, [0, 1]);
  expect(lu.dependentPositions).toEqual([0]);
});

it('replaces a repeated slack', () => {
  const lu = new BasisLu(2, defaults);
  expect(lu.factorize(fromRows([[1], [1]]), [1, 1])).toBe(1);
  expect([lu.dependentPositions, lu.unpivotedRows]).toEqual([[1], [1]]);
});

it.each([
  ['would make the basis singular', 0, 0],
  ['disagrees with its pivot', 1, 3.001],
])('refuses an update that %s', (_, position, pivot) => {
  const matrix = fromRows([
    [1, 0, 0],
    [0, 1, 3],
  ]);
  const lu = new BasisLu(2, defaults);
  lu.factorize(matrix, [0, 1]);
  lu.solveEntering(columnOf(matrix, 2));
  expect(lu.replaceColumn(position, pivot)).toBe('instability');
});

it('keeps the entries of a tiny right-hand side', () => {
  const lu = new BasisLu(1, defaults);
  lu.factorize(fromRows([[2]]), [0]);
  const rhs = new SparseVector(1);
  rhs.insert(0, 1e-30);
  lu.solve(rhs);
  expect(rhs.values[0]).toBe(5e-31);
});
