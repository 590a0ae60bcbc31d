import { describe, expect, test } from 'vitest';
import {
  fromRows,
  InputError,
  type QpIteration,
  type QpOptions,
  type QpProblem,
  type QpResult,
  solveQp,
} from '../index.js';
import {
  type Curvature,
  contradicted,
  type DenseCase,
  inner,
  listOf,
  randomCase,
  uniform,
} from '../kkt/testing/cases.js';

const CURVATURES: Curvature[] = ['none', 'definite', 'semidefinite', 'indefinite'];

function problemOf({ cost, hessian, rows, lower, upper }: DenseCase): QpProblem {
  const n = cost.length;
  return {
    cost,
    hessian: hessian && fromRows(hessian),
    matrix: rows.length > 0 ? fromRows(rows) : undefined,
    lower: lower.slice(0, n),
    upper: upper.slice(0, n),
    rowLower: lower.slice(n),
    rowUpper: upper.slice(n),
  };
}

const combined = ({ cost, rows }: DenseCase, weights: ArrayLike<number>) =>
  cost.map((_, j) => rows.reduce((sum, row, i) => sum + weights[i] * row[j], 0));

function expectOptimal(dense: DenseCase, result: QpResult): void {
  const { x, multipliers, boundMultipliers } = result;
  expect(result.status).toBe('optimal');
  const pull = combined(dense, multipliers);
  const errors = dense.cost.map((cost, j) =>
    Math.abs(cost + inner(dense.hessian?.[j] ?? [], x) - pull[j] - boundMultipliers[j]),
  );
  const rates = [...boundMultipliers, ...multipliers];
  [...x, ...dense.rows.map((row) => inner(row, x))].forEach((value, j) => {
    const [above, below] = [value - dense.lower[j], dense.upper[j] - value];
    errors.push(-above, -below, Math.min(rates[j], above), Math.min(-rates[j], below));
  });
  expect(Math.max(...errors)).toBeLessThan(1e-6);
}

describe.each<QpOptions>([{}, { qpMethod: 'active-set', scaling: 'none' }])(
  'with %j',
  (options) => {
    test.each(CURVATURES)('optima meet their conditions, and restart at once: %s', (curvature) => {
      for (let seed = 0; seed < 40; seed++) {
        const dense = randomCase(seed, curvature);
        const result = solveQp(problemOf(dense), options);
        expectOptimal(dense, result);
        const warmStart = JSON.parse(JSON.stringify(result.warmStart));
        expect(warmStart).toEqual(result.warmStart);
        const again = solveQp(problemOf(dense), { ...options, warmStart });
        expect(again.objective).toBeCloseTo(result.objective, 6);
        expectOptimal(dense, again);
      }
    });

    test.each(CURVATURES)('a Farkas vector proves infeasibility: %s', (curvature) => {
      for (let seed = 0; seed < 30; seed++) {
        const dense = contradicted(randomCase(seed, curvature), seed);
        const { status, farkas } = solveQp(problemOf(dense), options);
        expect(status).toBe('infeasible');
        const weights = [...(farkas?.weights ?? [])];
        const least = [...combined(dense, weights).map((sum) => -sum), ...weights].reduce(
          (sum, rate, j) =>
            Math.abs(rate) < 1e-9 ? sum : sum + rate * (rate > 0 ? dense.lower : dense.upper)[j],
          0,
        );
        expect(least).toBeGreaterThan(1e-6);
        expect(new Set(farkas?.rows)).toEqual(new Set(weights.flatMap((y, i) => (y ? [i] : []))));
      }
    });

    test.each(['linear', 'flat', 'negative'])('a ray proves unboundedness: %s', (kind) => {
      for (let seed = 0; seed < 30; seed++) {
        const next = uniform(seed);
        const way = listOf(6, next);
        const across = (vector: number[]) =>
          vector.map((entry, j) => entry - (way[j] * inner(vector, way)) / inner(way, way));
        const rows = listOf(4, (i) => (i < 2 ? across(listOf(6, next)) : listOf(6, next)));
        const bent = across(listOf(6, next));
        const entry = (i: number, j: number) =>
          bent[i] * bent[j] - (kind === 'negative' ? way[i] * way[j] : 0);
        const rates = [...way, 0, 0, inner(rows[2], way), inner(rows[3], way)];
        const dense: DenseCase = {
          cost: way.map((rate) => -rate),
          hessian: kind === 'linear' ? undefined : listOf(6, (i) => listOf(6, (j) => entry(i, j))),
          rows,
          lower: rates.map((rate) => (rate < 0 ? -Infinity : -1)),
          upper: rates.map((rate) => (rate > 0 ? Infinity : 1)),
        };
        const { status, x, objective, ray = [] } = solveQp(problemOf(dense), options);
        expect(status).toBe('unbounded');
        const far = [...x].map((value, j) => value + 1e5 * ray[j]);
        [...far, ...rows.map((row) => inner(row, far))].forEach((value, j) => {
          expect(Math.max(dense.lower[j] - value, value - dense.upper[j])).toBeLessThan(1e-6);
        });
        const bend = dense.hessian?.map((row) => inner(row, far)) ?? [];
        expect(inner(dense.cost, far) + inner(bend, far) / 2).toBeLessThan(objective - 1);
      }
    });

    test.each([1e-10, 1, 1e10])('units do not matter, with the objective times %d', (factor) => {
      for (let seed = 0; seed < 60; seed++) {
        const dense = randomCase(seed, CURVATURES[seed % 3]);
        const n = dense.cost.length;
        const next = uniform(seed);
        const units = dense.lower.map(() => 10 ** (3 * next()));
        const result = solveQp(
          problemOf({
            cost: dense.cost.map((cost, j) => factor * cost * units[j]),
            hessian: dense.hessian?.map((row, i) =>
              row.map((h, j) => factor * h * units[i] * units[j]),
            ),
            rows: dense.rows.map((row, i) => row.map((a, j) => (a * units[j]) / units[n + i])),
            lower: dense.lower.map((bound, j) => bound / units[j]),
            upper: dense.upper.map((bound, j) => bound / units[j]),
          }),
          options,
        );
        expect(result.status).toBe('optimal');
        expect(result.objective / factor).toBeCloseTo(solveQp(problemOf(dense)).objective, 4);
      }
    });
  },
);

const small: QpProblem = {
  cost: [3, 2],
  constant: 1,
  maximize: true,
  matrix: fromRows([
    [1, 1],
    [1, 3],
  ]),
  rowUpper: [4, 6],
  lower: 0,
  upper: [3, 1e20],
  rowNames: ['labour', 'steel'],
};

describe('results', () => {
  test('multipliers are rates of change of the optimum, in its own sense', () => {
    const result = solveQp({ ...small, rowUpper: [4, 9] });
    expect(result.objective).toBe(12);
    expect([...result.multipliers]).toEqual([2, 0]);
    expect([...result.boundMultipliers]).toEqual([1, 0]);
  });

  test('a Hessian may be whole or either triangle', () => {
    for (const rows of [
      [
        [2, 1],
        [1, 2],
      ],
      [
        [2, 0],
        [1, 2],
      ],
      [
        [2, 1],
        [0, 2],
      ],
    ]) {
      expect(solveQp({ cost: [-3, -3], hessian: fromRows(rows) }).objective).toBeCloseTo(-3, 12);
    }
  });

  test('a problem without variables has its constant', () => {
    expect(solveQp({ cost: [], constant: 2 })).toMatchObject({ status: 'optimal', objective: 2 });
  });

  test('a degenerate answer of the interior method restarts with no iteration', () => {
    // The three rows meet at the optimum, where two would do, and each gets a multiplier.
    const problem = {
      cost: [-2, -2, 1],
      hessian: fromRows([
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 0],
      ]),
      matrix: fromRows([
        [1, 0, 0],
        [0, 1, 0],
        [1, 1, 0],
      ]),
      lower: 0,
      rowUpper: [1, 1, 2],
    };
    const { warmStart, objective } = solveQp(problem, { qpMethod: 'interior' });
    expect(objective).toBeCloseTo(-3, 8);
    const again = solveQp(problem, { qpMethod: 'interior', warmStart });
    expect(again).toMatchObject({ status: 'optimal', iterations: 0 });
    expect(again.objective).toBeCloseTo(-3, 8);
  });

  test('superbasics counts the degrees of freedom that are left', () => {
    const hessian = fromRows([
      [1, 0],
      [0, 1],
    ]);
    expect(solveQp({ cost: [-1, -1], hessian }).superbasics).toBe(2);
    expect(solveQp({ cost: [-1, -1], hessian, upper: [0, 5] }).superbasics).toBe(1);
    expect(solveQp({ cost: [-1, -1], upper: 1 }).superbasics).toBe(0);
  });

  test('an objective that overflows is not called optimal', () => {
    expect(solveQp({ cost: [1e300], lower: 1e19 }).status).toBe('stalled');
  });

  test('messages name what is to blame', () => {
    expect(solveQp({ ...small, rowLower: [-Infinity, 6], upper: 1 }).message).toBe(
      "Infeasible: no point within the variables' bounds meets row steel.",
    );
    expect(solveQp({ ...small, rowLower: [5, 0] }).message).toBe(
      'Infeasible: row labour has a lower bound of 5 and an upper bound of 4.',
    );
    expect(solveQp({ cost: [0, -1], lower: 0, variableNames: ['a', 'b'] }).message).toBe(
      'Unbounded: the objective improves without limit along variable b.',
    );
  });

  test('a point that cannot be proved a minimum is not called optimal', () => {
    const hessian = fromRows([
      [1, 2],
      [2, 1],
    ]);
    expect(solveQp({ cost: [0, 0], hessian, lower: 0 }).status).toBe('stationary');
  });

  test('a run that was stopped goes on from its warm start', () => {
    const problem = problemOf(randomCase(7, 'semidefinite'));
    const seen: QpIteration[] = [];
    const whole = solveQp(problem, { onIteration: (iteration) => seen.push(iteration) });
    expect(seen.at(-1)?.objective).toBeCloseTo(whole.objective, 8);
    const stops: [QpOptions, string][] = [
      [{ iterationLimit: 2 }, 'iteration-limit'],
      [{ timeLimit: 0 }, 'time-limit'],
      [{ onIteration: () => 'stop' }, 'stopped'],
    ];
    for (const [options, status] of stops) {
      const { warmStart, ...result } = solveQp(problem, options);
      expect(result.status).toBe(status);
      expect(solveQp(problem, { warmStart }).objective).toBeCloseTo(whole.objective, 8);
    }
  });
});

test.each<[object, object, string]>([
  [{ cost: [1, NaN] }, {}, 'cost[1] is NaN, but must be a finite number'],
  [{ lower: [0] }, {}, 'lower has length 1, but must have length 2'],
  [{ rowUpper: [1, NaN] }, {}, 'rowUpper[1] is NaN'],
  [{ matrix: fromRows([[1]]) }, {}, 'matrix.columns is 1, but must be 2'],
  [
    {
      hessian: fromRows([
        [1, 2],
        [3, 1],
      ]),
    },
    {},
    'hessian has 3 at (1, 0) and 2 at (0, 1)',
  ],
  [{ rowlower: 0 }, {}, 'rowlower is not part of a problem'],
  [{ constant: Infinity }, {}, 'constant is Infinity'],
  [{}, { timeLimit: -1 }, 'options.timeLimit is -1'],
  [{}, { tolerance: 1 }, 'options.tolerance is not an option'],
  [{}, { warmStart: { version: 2 } }, 'options.warmStart must be the warmStart of a result'],
  [{}, { warmStart: solveQp({ cost: [0] }).warmStart }, 'options.warmStart.x has length 1'],
])('misuse is refused: %#', (fields, options, message) => {
  const call = () => solveQp({ ...small, ...fields }, options);
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

describe('arrays of rows, and no cost', () => {
  const hessian = [
    [2, 0],
    [0, 6],
  ];

  test('give the least x^2 + 3 y^2 on x + y = 4', () => {
    const { status, x } = solveQp({ hessian, matrix: [[1, 1]], rowLower: 4, rowUpper: 4 });
    expect([status, ...x]).toEqual(['optimal', expect.closeTo(3, 9), expect.closeTo(1, 9)]);
  });

  test('take the number of variables from whatever shows it', () => {
    expect(solveQp({ matrix: fromRows([[1, 1, 1]]), rowLower: 1 }).x).toHaveLength(3);
    expect(solveQp({ matrix: [], lower: [1, 2] }).x).toHaveLength(2);
  });

  test.each([
    [{ hessian, matrix: [[1, 1], [1]] }, 'matrix[1] has length 1, but must have length 2'],
    [{ hessian, cost: [1] }, 'hessian has length 2, but must have length 1'],
    [{ hessian: [[Number.NaN]] }, 'hessian[0][0] is NaN'],
    [{ lower: 0 }, 'cost is undefined, and no matrix or bound gives the number of variables'],
  ])('are refused in %j', (problem, message) => {
    expect(() => solveQp(problem)).toThrow(message);
  });
});
