import { describe, expect, it } from 'vitest';
import { dot, largestDifference, signedUniform } from './testing/numbers.js';
import { TriangularFactor } from './triangular-factor.js';

const random = signedUniform(1);
const vector = (length: number) => Float64Array.from({ length }, random);
const gram = (columns: Float64Array[]) => columns.flatMap((a) => columns.map((b) => dot(a, b)));

function columnsOf(factor: TriangularFactor): Float64Array[] {
  return Array.from({ length: factor.size }, (_, j) => {
    const column = new Float64Array(factor.size);
    factor.getColumn(j, column);
    return column;
  });
}

/** Holds the upper triangle of A'A, ready to be factorised. */
function loadGram(columns: Float64Array[]): TriangularFactor {
  const factor = new TriangularFactor();
  factor.reset(columns.length);
  for (let j = 0; j < columns.length; j++) {
    for (let i = 0; i <= j; i++) factor.set(i, j, dot(columns[i], columns[j]));
  }
  return factor;
}

function expectFactorOf(factor: TriangularFactor, columns: Float64Array[]): void {
  expect(largestDifference(gram(columnsOf(factor)), gram(columns))).toBeLessThan(1e-9);
  for (let i = 0; i < factor.size; i++) expect(factor.diagonal(i)).toBeGreaterThanOrEqual(0);
}

describe.each([1, 2, 9, 40, 101])('a triangular factor of order %i', (n) => {
  const columns = Array.from({ length: n }, () => vector(2 * n));
  const factorized = () => {
    const factor = loadGram(columns);
    factor.factorize();
    return factor;
  };

  it("satisfies R'R = H", () => expectFactorOf(factorized(), columns));

  it('stops at a pivot that is not positive', () => {
    const factor = loadGram(columns);
    factor.set(n >> 1, n >> 1, -1);
    expect(factor.factorize()).toBe(n >> 1);
    expectFactorOf(factor, columns.slice(0, n >> 1));
  });

  it('finds the rank by pivoting', () => {
    const rank = (n + 1) >> 1;
    const dependent = columns.map((column) => column.slice(0, rank));
    const factor = loadGram(dependent);
    const order = Int32Array.from(columns.keys());
    expect(factor.factorize(1e-9, order)).toBe(rank);
    expectFactorOf(
      factor,
      Array.from(order.slice(0, rank), (j) => dependent[j]),
    );
  });

  it('multiplies and solves', () => {
    const factor = factorized();
    const x = vector(n);
    const y = new Float64Array(n);
    factor.multiply(x, y);
    factor.multiplyTransposed(y, y);
    const product = columns.map((a) =>
      dot(
        columns.map((b) => dot(a, b)),
        x,
      ),
    );
    expect(largestDifference(y, product)).toBeLessThan(1e-10);
    factor.solveTransposed(y);
    factor.solve(y);
    expect(largestDifference(y, x)).toBeLessThan(1e-10);
  });

  it('grows and shrinks a column at a time', () => {
    const factor = new TriangularFactor();
    for (const [j, column] of columns.entries()) {
      const above = Float64Array.from(columns.slice(0, j), (other) => dot(other, column));
      factor.solveTransposed(above);
      factor.appendColumn(above, Math.sqrt(dot(column, column) - dot(above, above)));
    }
    const kept = [...columns];
    for (const place of [0.5, 0, 0.999].slice(0, n)) {
      const j = Math.floor(place * kept.length);
      kept.splice(j, 1);
      factor.deleteColumn(j);
      expectFactorOf(factor, kept);
    }
  });

  it("follows R + u v', also when R is singular and u has zeros", () => {
    const factor = factorized();
    factor.set(n - 1, n - 1, 0);
    for (const u of [vector(n).fill(0, n >> 1), vector(n), vector(n).fill(0, 0, n >> 1)]) {
      const v = vector(n);
      const changed = columnsOf(factor).map((column, j) => column.map((r, i) => r + u[i] * v[j]));
      factor.rankOneUpdate(u, v);
      expectFactorOf(factor, changed);
    }
  });
});

it('estimates the condition number from the diagonal', () => {
  const factor = new TriangularFactor();
  factor.reset(3, 2);
  factor.set(1, 1, 20);
  expect(factor.conditionEstimate()).toBe(100);
});
