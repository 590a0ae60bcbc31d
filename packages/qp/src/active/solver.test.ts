import { describe, expect, test } from 'vitest';
import {
  type Curvature,
  contradicted,
  type DenseCase,
  inner,
  listOf,
  optimalityError,
  randomCase,
  uniform,
} from '../kkt/testing/cases.js';
import type { MethodSettings } from '../method-options.js';
import type { Factorization, MinorIteration } from '../monitor.js';
import { State } from '../slack-problem.js';
import { boxCase, poseActive } from '../testing/slack-cases.js';

const CURVATURES: Curvature[] = ['none', 'definite', 'semidefinite', 'indefinite', 'low-rank'];
const VARIANTS: Partial<MethodSettings>[] = [
  {},
  { searchDirection: 'quasi-newton' },
  { searchDirection: 'cg' },
  { reducedHessianDimension: 2 },
  { crash: 'none', partialPrice: 4 },
  { crash: 'all-rows', crashTolerance: 0.9, luPivoting: 'rook' },
  { expandFrequency: 2, checkFrequency: 1, factorizationFrequency: 1 },
];
const seeds = (count: number) => listOf(count, (seed) => seed);

function expectOptimal(posed: ReturnType<typeof poseActive>, controls = {}): void {
  expect(posed.solve(controls).ending).toBe('optimal');
  expect(optimalityError(posed)).toBeLessThan(1e-6);
  const basics = posed.iterate.states.filter((state) => state === State.basic);
  expect(basics.length).toBe(posed.dense.rows.length);
}

describe.each(VARIANTS)('random problems with %j', (settings) => {
  test.each(CURVATURES)('are solved cold, and warm from any states: %s', (curvature) => {
    for (const seed of seeds(20)) {
      const posed = poseActive(randomCase(seed, curvature), settings);
      expectOptimal(posed);
      const next = uniform(seed);
      const { cost } = posed.problem;
      cost.set(cost.map((value) => value + next()));
      expectOptimal(posed, { warm: true });
      posed.iterate.states.set(posed.iterate.states.map(() => 4 * Math.abs(next())));
      expectOptimal(posed, { warm: true });
    }
  });

  test.each(CURVATURES)('are infeasible, until rows are made elastic: %s', (curvature) => {
    for (const seed of seeds(15)) {
      const posed = poseActive(contradicted(randomCase(seed, curvature), seed), settings);
      expect(posed.solve().ending).toBe('infeasible');
      posed.problem.penalty.fill(1 + seed, posed.problem.cost.length);
      expectOptimal(posed, { warm: true });
    }
  });
});

describe('warm starts', () => {
  test('follow new matrix values, and bring a singular basis back', () => {
    const dense = {
      ...boxCase(
        [
          [1, 0],
          [0, 1],
        ],
        [0, 0],
        -9,
        9,
      ),
      rows: [[1, 0.5]],
    };
    const posed = poseActive({ ...dense, lower: [-9, -9, 1], upper: [9, 9, 1] });
    posed.solve();
    expect(posed.iterate.states[0]).toBe(State.basic);
    posed.problem.matrix.values.set([0, 1]);
    expect(posed.solve({ warm: true }).ending).toBe('optimal');
    expect([...posed.iterate.x]).toEqual([0, 1, 1]);
  });

  test('swap a superbasic for a basic whose column has all but vanished', () => {
    const posed = poseActive({
      ...boxCase(
        [
          [1, 0],
          [0, 1],
        ],
        [0, 0],
        -9,
        9,
      ),
      rows: [[1e-8, 1]],
      lower: [-9, -9, 1],
      upper: [9, 9, 1],
    });
    posed.iterate.states.set([State.basic, State.superbasic, State.atLower]);
    expectOptimal(posed, { warm: true });
    expect(posed.active.basisSwaps).toBe(1);
    expect(posed.active.reducedHessianCondition).toBe(1);
  });
});

describe('curvature', () => {
  const value = ({ hessian = [], cost }: DenseCase, x: Float64Array) =>
    cost.reduce((sum, c, j) => sum + (c + inner(hessian[j], x) / 2) * x[j], 0);

  describe.each(['cholesky', 'quasi-newton', 'cg'] as const)('with %s', (searchDirection) => {
    test.each([
      [
        'a saddle',
        boxCase(
          [
            [1, 0],
            [0, -1],
          ],
          [0, 0],
          -1,
          1,
        ),
        -0.5,
      ],
      [
        'a saddle with a zero diagonal',
        boxCase(
          [
            [0, 1],
            [1, 0],
          ],
          [0, 0],
          -1,
          1,
        ),
        -1,
      ],
      ['a maximum on a bound', boxCase([[-2]], [0], 0, 1), -1],
      [
        'a saddle in a corner',
        boxCase(
          [
            [0, -1],
            [-1, 0],
          ],
          [0, 0],
          0,
          1,
        ),
        -1,
      ],
    ])('%s is left', (_, dense, least) => {
      const posed = poseActive(dense, { searchDirection });
      expectOptimal(posed);
      expect(value(dense, posed.iterate.x)).toBeCloseTo(least, 9);
    });
  });

  test('no nearby feasible point is lower than a proven local minimum', () => {
    for (const seed of seeds(200)) {
      const next = uniform(seed);
      const half = listOf(4, () => listOf(4, () => Math.round(next())));
      const hessian = half.map((row, i) => row.map((entry, j) => entry + half[j][i]));
      const dense = boxCase(hessian, [0, 0, 0, 0], -(seed % 2), 1);
      const posed = poseActive(dense);
      expectOptimal(posed);
      if (posed.active.unprovenMinimum) continue;
      const { x } = posed.iterate;
      const nearby = listOf(50, () =>
        x.map((at, j) => Math.min(Math.max(at + 1e-3 * next(), dense.lower[j]), 1)),
      );
      const lowest = Math.min(...nearby.map((point) => value(dense, point)));
      expect(lowest).toBeGreaterThan(value(dense, x) - 1e-12);
    }
  });

  test('convexify raises the shift where follow finds a ray', () => {
    for (const hessian of [[[-1]], [[0]], undefined]) {
      const dense = { ...boxCase([], [1], -Infinity, Infinity), hessian };
      expect(poseActive(dense).solve()).toMatchObject({ ending: 'unbounded' });
      const posed = poseActive(dense);
      expectOptimal(posed, { curvature: 'convexify' });
      expect(posed.problem.shift).toBeGreaterThan(-(hessian?.[0][0] ?? 0));
    }
  });

  test.each([1e-12, 1, 1e12])('a condition number of 1e14 is solved at the scale %d', (scale) => {
    const [cosine, sine, small] = [0.6, 0.8, 1e-14];
    const hessian = [
      [cosine * cosine + small * sine * sine, (1 - small) * cosine * sine],
      [(1 - small) * cosine * sine, sine * sine + small * cosine * cosine],
    ].map((row) => row.map((entry) => scale * entry));
    const posed = poseActive(
      boxCase(hessian, [scale * sine, -scale * cosine], -Infinity, Infinity),
    );
    expect(posed.solve({ optimalityTolerance: 1e-9 * scale }).ending).toBe('optimal');
    // Rounding the entries moves the small eigenvalue by about a hundredth.
    expect(posed.iterate.x[1] * small).toBeCloseTo(cosine, 1);
  });
});

describe('degeneracy', () => {
  test('an assignment problem reaches its planted optimum', () => {
    const size = 20;
    const next = uniform(1);
    const cell = (k: number) => [Math.floor(k / size), k % size];
    const posed = poseActive({
      cost: listOf(size * size, (k) => (k % (size + 1) === 0 ? 0 : 1 + Math.round(next()))),
      rows: listOf(2 * size, (i) =>
        listOf(size * size, (k) => Number(cell(k)[i % 2] === Math.floor(i / 2))),
      ),
      lower: [...listOf(size * size, () => 0), ...listOf(2 * size, () => 1)],
      upper: [...listOf(size * size, () => Infinity), ...listOf(2 * size, () => 1)],
    });
    expectOptimal(posed);
    expect(inner(posed.problem.cost, posed.iterate.x)).toBeCloseTo(0, 9);
    expect(posed.active.degenerateSteps).toBeGreaterThan(0);
  });

  test('a cone of many rows through the start is left, or proved optimal', () => {
    for (const seed of seeds(4)) {
      const next = uniform(seed);
      const [n, m] = [50, 90];
      expectOptimal(
        poseActive({
          cost: listOf(n, next),
          rows: listOf(m, () => listOf(n, () => Math.round(next() + 0.03 * seed))),
          lower: listOf(n + m, () => 0),
          upper: listOf(n + m, (j) => (j < n ? 1 : Infinity)),
        }),
      );
    }
  });
});

describe('controls', () => {
  const size = 30;
  const identity = listOf(size, (i) => listOf(size, (j) => Number(i === j)));
  const allLeave = boxCase(
    identity,
    listOf(size, () => -1),
    0,
    2,
  );

  test('limits end the solve', () => {
    expect(poseActive(allLeave).solve({ iterationLimit: 3 })).toEqual({
      ending: 'iteration-limit',
      iterations: 3,
    });
    expect(poseActive(allLeave).solve({ deadline: 0 }).ending).toBe('time-limit');
    expect(poseActive(allLeave, { superbasicsLimit: 5 }).solve().ending).toBe('superbasics-limit');
    expect(poseActive(allLeave, {}, { iteration: () => true }).solve().ending).toBe('stopped');
  });

  test('soft limits finish a smaller problem', () => {
    const posed = poseActive(allLeave);
    expect(posed.solve({ newSuperbasicsLimit: 4 }).finishedEarly).toBe('superbasics');
    expect(posed.active.superbasics).toBe(5);
    expect(posed.solve({ warm: true, softIterationLimit: 7 }).finishedEarly).toBe('iterations');
    expect(posed.solve({ warm: true }).finishedEarly).toBeUndefined();
    expect(posed.active.superbasics).toBe(size);
  });

  test('interior variables become superbasic at once, and CG frees many at a time', () => {
    expect(poseActive(boxCase(identity, allLeave.cost, -2, 2)).solve().iterations).toBe(1);
    expect(poseActive(allLeave, { searchDirection: 'cg' }).solve().iterations).toBeLessThan(8);
  });

  test('hints steer the crash', () => {
    const dense = { cost: [0, 0, 0], rows: [[1, 1, 1]], lower: [0, 0, 0, 1], upper: [2, 2, 2, 1] };
    for (const hints of [
      [0, 0, State.basic, 0],
      [4, State.superbasic, 0, 0],
    ]) {
      const posed = poseActive(dense);
      posed.active.crashHints = Uint8Array.from(hints);
      expect(posed.solve().iterations).toBe(0);
      expect([...posed.iterate.x.slice(0, 3)]).toEqual([0, 0, 1]);
    }
  });

  test('the monitor sees each iteration, and the objective never rises', () => {
    const records: MinorIteration[] = [];
    const reasons: Factorization['reason'][] = [];
    const { iterations } = poseActive(
      randomCase(7, 'semidefinite'),
      { factorizationFrequency: 1 },
      {
        iteration: (record) => void records.push({ ...record }),
        factorization: ({ reason }) => void reasons.push(reason),
      },
    ).solve();
    expect(records.map((record) => record.iteration)).toEqual(listOf(iterations, (k) => k + 1));
    const values = records.filter(({ phase }) => phase === 'quadratic').map((r) => r.objective);
    expect(values.length).toBeGreaterThan(1);
    expect(values.every((at, k) => k === 0 || at <= values[k - 1] + 1e-9)).toBe(true);
    expect(new Set(reasons)).toEqual(new Set(['start', 'updates']));
  });
});

test.each(VARIANTS)('a level move off a saddle is followed to the minimum, with %j', (settings) => {
  const hessian = listOf(2, (i) => listOf(2, (j) => (i === j ? 0 : -1)));
  for (const seed of seeds(20)) {
    const next = uniform(seed);
    const row = [2 + next(), 2 + next()];
    const upper = [Infinity, Infinity, 40];
    const dense = { hessian, cost: [0, 0], rows: [row], lower: [0, 0, -Infinity], upper };
    const posed = poseActive(dense, settings);
    expectOptimal(posed);
    if (posed.active.unprovenMinimum) continue;
    expect(posed.iterate.x[0] * posed.iterate.x[1]).toBeCloseTo(400 / (row[0] * row[1]), 6);
  }
});
