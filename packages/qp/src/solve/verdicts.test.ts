import { describe, expect, test } from 'vitest';
import { fromRows, type QpProblem, solveQp } from '../index.js';
import { type DenseCase, listOf, uniform } from '../kkt/testing/cases.js';
import { checkFarkas, checkRay } from './certificates.js';
import { standardForm } from './standard-form.js';
import {
  type Change,
  hasLowerNeighbour,
  objectiveAt,
  type Random,
  restate,
  violationAt,
  withConflict,
  withOptimum,
  withRay,
  withSaddle,
} from './testing/planted.js';

const SCALINGS: Change[] = [
  {},
  { variables: 8 },
  { variables: 8, rows: 8, objective: 12 },
  { together: -14 },
  { together: 12 },
];
const SHIFTS: Change[] = [{ shift: 9 }, { shift: 6, variables: 8, rows: 8, objective: 8 }];
const DISTRACTIONS: Change[] = [{ box: 12 }, { stray: -16, box: 1.5, variables: 4 }];

function forSeeds(count: number, check: (next: Random, label: string) => void): void {
  for (let seed = 0; seed < count; seed++) check(uniform(seed), `seed ${seed}`);
}

function solveRestated(dense: DenseCase, change: Change, next: Random) {
  const { problem, back } = restate(dense, change, next);
  const { status, x } = solveQp(problem);
  return { status, x: back(x) };
}

const diagonal = (entries: number[]) =>
  entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));

describe('convex problems', () => {
  test.each([...SCALINGS, ...SHIFTS, ...DISTRACTIONS])('an optimum is found after %j', (change) => {
    forSeeds(100, (next, label) => {
      const planted = withOptimum(next);
      const { status, x } = solveRestated(planted, change, next);
      expect(status, label).toBe('optimal');
      // A minimum that is not unique may lie at a far corner, where the objective has no digits.
      if (x.some((value) => Math.abs(value) > 1e5)) return;
      expect(violationAt(planted, x), label).toBeLessThan(1e-4);
      expect(objectiveAt(planted, x), label).toBeCloseTo(objectiveAt(planted, planted.solution), 3);
    });
  });

  test.each([...SCALINGS, ...SHIFTS, ...DISTRACTIONS])('a conflict is found after %j', (change) => {
    forSeeds(100, (next, label) => {
      expect(solveRestated(withConflict(next), change, next).status, label).toBe('infeasible');
    });
  });

  test.each([...SCALINGS, ...SHIFTS])('a ray is found after %j', (change) => {
    forSeeds(100, (next, label) => {
      expect(solveRestated(withRay(next), change, next).status, label).toBe('unbounded');
    });
  });

  test.each(SHIFTS)('the interior method does not stop far along a ray after %j', (change) => {
    forSeeds(600, (next, label) => {
      const { problem } = restate(withRay(next), change, next);
      expect(solveQp(problem, { qpMethod: 'interior' }).status, label).toBe('unbounded');
    });
  });

  test('presolve makes no bound of a stray entry', () => {
    for (const seed of [259, 370, 2037, 2296]) {
      const next = uniform(seed);
      const planted = withOptimum(next, seed % 4 ? 10 : 40);
      const { problem, back } = restate(planted, DISTRACTIONS[1], next);
      const x = back(solveQp(problem, { qpMethod: 'active-set' }).x);
      expect(objectiveAt(planted, x)).toBeCloseTo(objectiveAt(planted, planted.solution), 3);
    }
  });

  test.each([1e-9, 1e-13, 1e-20])('a slope of %d is followed as far as it leads', (slope) => {
    forSeeds(60, (next, label) => {
      const base = withOptimum(next);
      const n = base.cost.length;
      const widen = (row: number[]) => [...row, 0];
      const upTo = (end: number): DenseCase => ({
        cost: [...base.cost, -slope],
        hessian: base.hessian && [...base.hessian.map(widen), listOf(n + 1, () => 0)],
        rows: base.rows.map(widen),
        lower: [...base.lower.slice(0, n), 1e6, ...base.lower.slice(n)],
        upper: [...base.upper.slice(0, n), end, ...base.upper.slice(n)],
      });
      expect(solveRestated(upTo(Infinity), {}, next).status, label).toBe('unbounded');
      const { status, x } = solveRestated(upTo(1e19), {}, next);
      expect([status, x[n]], label).toEqual(['optimal', 1e19]);
    });
  });

  test.each([1e-9, 1e-11])('costs that cancel to %d along a row still count', (slope) => {
    const along = { cost: [1, -1 - slope], matrix: fromRows([[1, -1]]), rowLower: 0, lower: 0 };
    expect(solveQp(along).status).toBe('unbounded');
    expect([...solveQp({ ...along, upper: 1e12 }).x]).toEqual([1e12, 1e12]);
  });

  test('a constant or a distant origin excuses no violation', () => {
    const matrix = fromRows(listOf(2, () => [-1, 1]));
    const rows = { matrix, rowLower: [0.1, -Infinity], rowUpper: [Infinity, 0] };
    const problem = { ...rows, cost: [1, 1], constant: 1e12, lower: [1.7e9, -Infinity] };
    expect(solveQp(problem).status).toBe('infeasible');
  });

  test('rows that differ by rounding, or by less than the tolerance, do not conflict', () => {
    const sum = { cost: [1, 1, 1], matrix: fromRows([[1, 1, 1]]), rowLower: 1 };
    expect(solveQp({ ...sum, lower: 0, upper: 0.333333333 }).status).toBe('optimal');
    const levels = [1e-17, 5e-17];
    const twice = { matrix: fromRows(listOf(2, () => [1, 1])), rowLower: levels, rowUpper: levels };
    expect(solveQp({ ...twice, cost: [1, 1], lower: -1, upper: 1 }).status).toBe('optimal');
    const hessian = fromRows(diagonal([1, 1]));
    expect(solveQp({ ...twice, cost: [1, 1], hessian }).status).toBe('optimal');
  });

  test('a small entry beside a large one can meet its row', () => {
    const matrix = fromRows([[1e-5, 1e5]]);
    const result = solveQp({ cost: [0, 1], matrix, rowLower: 2e5, lower: 0, upper: [Infinity, 1] });
    expect(result).toMatchObject({ status: 'optimal', objective: 0 });
  });
});

test('a large entry elsewhere does not make a false certificate pass', () => {
  const formOf = (problem: QpProblem) => standardForm(problem, 1e20);
  const tall = { cost: [0], matrix: fromRows([[1e-7], [1e7]]), rowLower: [1, 0] };
  expect(checkFarkas(formOf(tall), Float64Array.of(1, 0))).toBeUndefined();
  const wide = { cost: [-1, 0], matrix: fromRows([[1e-7, 1e7]]), rowUpper: 1, lower: 0 };
  expect(checkRay(formOf(wide), Float64Array.of(1, 0), Float64Array.of(-1, 0))).toBeUndefined();
});

describe.each(SCALINGS)('nonconvex problems with no slope at 0, after %j', (change) => {
  const product = { cost: [0, 0], hessian: listOf(2, (i) => listOf(2, (j) => (i === j ? 0 : -1))) };

  test('the largest rectangle is a square, and with no bounds there is none', () => {
    const fenced = { rows: [[2, 2]], lower: [0, 0, -Infinity], upper: [Infinity, Infinity, 40] };
    const free = { rows: [], lower: [-Infinity, -Infinity], upper: [Infinity, Infinity] };
    forSeeds(30, (next, label) => {
      const { status, x } = solveRestated({ ...product, ...fenced }, change, next);
      expect(status, label).toBe('optimal');
      expect(x[0] * x[1], label).toBeCloseTo(100, 6);
      expect(solveRestated({ ...product, ...free }, change, next).status, label).toBe('unbounded');
    });
  });

  test('each concave term of a sum goes to a bound away from 0', () => {
    forSeeds(100, (next, label) => {
      const curvatures = listOf(Math.ceil(3 + 3 * next()), () => next() * 10 ** (6 * next()));
      const lower = curvatures.map(() => (next() < 0 ? 0 : -1));
      const upper = lower.map((bound) => (bound < 0 && next() < 0 ? 0 : 1));
      const cost = curvatures.map(() => 0);
      const dense = { cost, hessian: diagonal(curvatures), rows: [], lower, upper };
      const { status, x } = solveRestated(dense, change, next);
      expect(status, label).toBe('optimal');
      for (const [j, curvature] of curvatures.entries()) {
        expect(Math.abs(x[j]), label).toBeCloseTo(curvature < 0 ? 1 : 0, 6);
      }
    });
  });

  test('an optimum has no lower neighbour', () => {
    forSeeds(150, (next, label) => {
      const dense = withSaddle(next);
      const { status, x } = solveRestated(dense, change, next);
      if (status === 'stationary') return;
      expect(status, label).toBe('optimal');
      expect(hasLowerNeighbour(dense, x, next), label).toBe(false);
    });
  });
});
