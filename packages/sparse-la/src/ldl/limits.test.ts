import { afterEach, describe, expect, it, vi } from 'vitest';
import type { CscMatrix } from '../csc.js';
import { largestDifference, signedUniform } from '../dense/testing/numbers.js';
import { MemoryError } from '../memory-error.js';
import { analyse } from './analysis.js';
import { FrontalStorage } from './frontal-storage.js';
import { graphOf } from './graph.js';
import { SparseLdl } from './sparse-ldl.js';
import { type Entry, gridLaplacian, lowerTriangle, symmetricProduct } from './testing/matrices.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

interface Shape {
  n: number;
  m: number;
  /** The share of A that is not zero. */
  density: number;
  /** The order of the tridiagonal blocks of H. */
  block?: number;
  /** So many of the first diagonal entries of H are zero. */
  zeros?: number;
}

/** [H A'; A -I], with n positive and m negative eigenvalues. */
function kkt({ n, m, density, block = 1, zeros = 0 }: Shape): CscMatrix {
  const random = signedUniform(n + m);
  const entries: Entry[] = Array.from({ length: m }, (_, i) => [n + i, n + i, -1]);
  for (let j = 0; j < n; j++) {
    if (j >= zeros) entries.push([j, j, 4 + random()]);
    if (j % block > 0) entries.push([j, j - 1, 1]);
    for (let i = 0; i < m; i++) {
      if (Math.abs(random()) <= density) entries.push([n + i, j, random()]);
    }
  }
  return lowerTriangle(n + m, entries);
}

function plan(matrix: CscMatrix) {
  const { tree, entries } = analyse(matrix, graphOf(matrix));
  if (!tree) throw new Error('no plan');
  return { tree, entries };
}

function expectToSolve(ldl: SparseLdl, matrix: CscMatrix): void {
  const expected = Float64Array.from({ length: matrix.rows }, signedUniform(0));
  const x = symmetricProduct(matrix, expected);
  expect(ldl.factorize(matrix.values)).toBe(true);
  ldl.solve(x);
  expect(largestDifference(x, expected)).toBeLessThan(1e-8);
}

describe('the workspace follows the size of the factor', () => {
  it.each<[string, Shape]>([
    ['dense rows', { n: 400, m: 200, density: 1 }],
    ['dense columns', { n: 150, m: 600, density: 1 }],
    ['rows that are half full', { n: 600, m: 200, density: 0.5 }],
    ['siblings too unlike to merge', { n: 3000, m: 300, density: 0.1 }],
    ['siblings of several pivots', { n: 800, m: 150, density: 1, block: 5 }],
    ['a band under dense rows', { n: 800, m: 150, density: 1, block: 800 }],
    ['delays in merged fronts', { n: 400, m: 200, density: 1, zeros: 100 }],
    ['delays in gathered fronts', { n: 3000, m: 300, density: 0.1, zeros: 100 }],
  ])('with %s', (_, shape) => {
    const matrix = kkt(shape);
    const { tree, entries } = plan(matrix);
    expect(new FrontalStorage(tree).data.length).toBeLessThan(8 * entries);
    const ldl = new SparseLdl(matrix);
    expectToSolve(ldl, matrix);
    expect(ldl.inertia).toEqual({ positive: shape.n, negative: shape.m, zero: 0 });
  });
});

it('merges siblings of like structure into a few fronts', () => {
  expect(plan(kkt({ n: 400, m: 200, density: 1 })).tree.fronts).toBeLessThan(20);
});

it('eliminates the sparser of two kinds of dense row first', () => {
  const [n, m] = [350, 700];
  expect(plan(kkt({ n, m, density: 1 })).entries).toBe(n * m + (n * (n - 1)) / 2);
});

describe('a factor that cannot fit', () => {
  it('is refused with its size', () => {
    // Any order fills a good part of a random graph.
    const size = 100_000;
    const random = signedUniform(1);
    const entries = Array.from(
      { length: 3 * size },
      (_, k): Entry => [k % size, Math.floor(Math.abs(random()) * size), 1],
    );
    const matrix = lowerTriangle(size, entries);
    // With no time to order it, the rows stay as they are.
    const analysis = analyse(matrix, graphOf(matrix), 0);
    expect(8 * analysis.entries).toBeGreaterThan(2 ** 32);
    expect(analysis.tree).toBeUndefined();
    expect(() => new SparseLdl(matrix, 0).solve(new Float64Array(size))).toThrow(
      new MemoryError(8 * analysis.entries),
    );
  });

  it('is refused when delays would enlarge it past 4 GB', () => {
    const storage = new FrontalStorage(plan(lowerTriangle(9, gridLaplacian(3, 2))).tree);
    storage.clear();
    expect(() => storage.reserve(0, 30_000)).toThrow(/needs at least 72\d{8} bytes/);
  });

  it('is refused when the allocation fails', () => {
    const matrix = lowerTriangle(9, gridLaplacian(3, 2));
    const ldl = new SparseLdl(matrix);
    vi.stubGlobal(
      'Float64Array',
      class extends Float64Array {
        constructor(...given) {
          super(...given);
          if (this.length > 50) throw new RangeError('Array buffer allocation failed');
        }
      },
    );
    expect(() => ldl.factorize(matrix.values)).toThrow(MemoryError);
  });
});

describe('the deadline', () => {
  const matrix = lowerTriangle(20_000, gridLaplacian(20_000, 1));
  const full: Entry[] = [];
  for (let j = 0; j < 300; j++) for (let i = j; i < 300; i++) full.push([i, j, i === j ? 2 : 1]);
  /** A clock that ticks once at each look. */
  const startClock = () => {
    let time = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => time++);
  };

  it('cuts the ordering short, which is made good when there is time', () => {
    const grid = lowerTriangle(900, gridLaplacian(30, 2));
    const best = new SparseLdl(grid).predictedEntries;
    startClock();
    const ldl = new SparseLdl(grid, 3);
    expect(ldl.predictedEntries).toBeGreaterThan(2 * best);
    expect(ldl.factorize(grid.values, { deadline: 3 })).toBe(false);
    expect(ldl.inertia).toEqual({ positive: 0, negative: 0, zero: 0 });
    expectToSolve(ldl, grid);
    expect(ldl.predictedEntries).toBe(best);
  });

  it.each([
    ['among small fronts', matrix],
    ['within a large front', lowerTriangle(300, full)],
  ])('is seen %s', (_, given) => {
    const ldl = new SparseLdl(given);
    startClock();
    expect(ldl.factorize(given.values, { deadline: 1 })).toBe(false);
    expect(ldl.inertia.positive).toBeGreaterThan(0);
    expect(ldl.inertia.positive).toBeLessThan(given.rows);
  });
});
