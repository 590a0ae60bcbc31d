import { describe, expect, it } from 'vitest';
import { InputError, minimize, State, solve, solveAsync } from './index.js';
import { distance, HS71, hs71, rosenbrock, withoutDerivatives } from './testing/problems.js';

const QUASI_NEWTON = { hessian: 'quasi-newton' };

function expectHs71(result) {
  expect(result.status, result.message).toBe('optimal');
  expect(result.objective).toBeCloseTo(HS71.objective, 5);
  expect(distance(result.x, HS71.x)).toBeLessThan(1e-4);
  expect(distance(result.multipliers, HS71.multipliers)).toBeLessThan(1e-4);
}

describe('a result', () => {
  it.each(['exact', 'quasi-newton'])(
    'has the point, multipliers and states, with an %s Hessian',
    (hessian) => {
      const result = solve(hs71(), { hessian });
      expectHs71(result);
      expect(result.boundMultipliers[0]).toBeCloseTo(1.0878712, 4);
      expect(result.states[0]).toBe(State.atLower);
      expect(result.rowStates[0]).toBe(State.atLower);
      expect(result.superbasics).toBe(1);
      expect(result.message).toMatch(/gap .* \(tolerance 0.000001\)/);
    },
  );

  it('counts every call, repeats to the bit, and leaves the input alone', () => {
    const problem = withoutDerivatives(hs71());
    let calls = 0;
    const counted = solve({
      ...problem,
      evaluate: (x, out) => {
        calls++;
        problem.evaluate(x, out);
      },
    });
    expectHs71(counted);
    expect(counted.evaluations).toBe(calls);
    expect(solve(problem)).toEqual(counted);
    expect(problem.start).toEqual([1, 5, 5, 1]);
  });

  it('has opposite multipliers when the negated objective is maximised', () => {
    const problem = hs71();
    const negated = (x, out) => {
      problem.evaluate(x, out);
      out.objective *= -1;
      out.gradient.set(out.gradient.map((slope) => -slope));
    };
    const result = solve(
      { ...problem, maximize: true, constant: 20, evaluate: negated },
      QUASI_NEWTON,
    );
    expect(result.objective).toBeCloseTo(20 - HS71.objective, 5);
    expect(
      distance(
        result.multipliers,
        HS71.multipliers.map((value) => -value),
      ),
    ).toBeLessThan(1e-4);
  });

  it('is a feasible point when only that is asked for', () => {
    const {
      status,
      x: [a, b, c, d],
      message,
    } = solve(hs71(), { feasiblePoint: true });
    expect([status, message]).toEqual(['optimal', expect.stringContaining('feasible point')]);
    expect(a * b * c * d).toBeGreaterThan(25 - 1e-4);
    expect(a * a + b * b + c * c + d * d).toBeCloseTo(40, 4);
  });
});

describe('a linear problem', () => {
  const linear = { rows: [0, 0, 1, 1], columns: [0, 1, 0, 1], values: [1, 2, 3, 1] };
  const base = { start: [0, 0], lower: 0, linear, cost: [1, 1], rowNames: ['protein', 'iron'] };

  it('needs no functions', () => {
    const result = solve({ ...base, rowLower: [4, 7] });
    expect(distance([...result.x, ...result.multipliers], [2, 1, 0.4, 0.2])).toBeLessThan(1e-9);
    expect([result.status, result.evaluations]).toEqual(['optimal', 0]);
  });

  it('is unbounded along a ray', () => {
    const result = solve({ ...base, rowLower: [4, 7], maximize: true });
    expect(result.status).toBe('unbounded');
    expect(result.culprits[0]).toMatchObject({ kind: 'direction', value: 1 });
  });

  it('is infeasible by its least total violation, and no function is called', () => {
    const evaluate = () => expect.unreachable();
    const result = solve({
      ...base,
      upper: 1,
      rowLower: [2, 7],
      evaluate,
      jacobian: { rows: [], columns: [] },
    });
    expect(result.status).toBe('infeasible');
    expect(result.culprits).toEqual([{ kind: 'violation', row: 1, name: 'iron', value: 3 }]);
  });

  it.each([
    [1, [0, 2]],
    [2, [0.8, 1.6]],
  ])('moves the start least in the %i-norm', (proximalNorm, expected) => {
    let first: unknown;
    const evaluate = (x, out) => {
      first ??= x.slice();
      out.gradient.fill(0);
    };
    solve(
      { ...base, rowLower: [4, 0], evaluate, jacobian: { rows: [], columns: [] } },
      { proximalNorm },
    );
    expect(distance(first, expected)).toBeLessThan(1e-9);
  });
});

describe('a stop', () => {
  it.each([
    ['iteration-limit', { iterationLimit: 3 }],
    ['evaluation-limit', { evaluationLimit: 12 }],
    ['minor-iteration-limit', { minorIterationLimit: 4 }],
    ['time-limit', { timeLimit: 0 }],
    ['stopped', { onIteration: ({ iteration }) => iteration === 2 && 'stop' }],
    ['stopped', { signal: AbortSignal.abort() }],
  ])('as %s leaves a warm start that survives JSON', (status, options) => {
    const stopped = solve(withoutDerivatives(hs71()), options);
    expect(stopped.status).toBe(status);
    const warmStart = JSON.parse(JSON.stringify(stopped.warmStart));
    expect(warmStart).toEqual(stopped.warmStart);
    expectHs71(solve(hs71(), { ...QUASI_NEWTON, warmStart }));
  });

  it('returns the best of the iterates', () => {
    const objectives = [];
    const result = minimize(rosenbrock, {
      evaluationLimit: 15,
      onIteration: ({ objective }) => objectives.push(objective),
    });
    expect(result.evaluations).toBe(15);
    expect(result.objective).toBe(Math.min(...objectives));
    expect(result.objective).toBe(rosenbrock.objective(result.x));
  });

  it('by an exception reaches the caller intact, and harms no later solve', () => {
    const fault = new RangeError('out of fuel');
    let caught: unknown;
    try {
      minimize({
        ...rosenbrock,
        objective: (x) => {
          if (x[0] > 0) throw fault;
          return rosenbrock.objective(x);
        },
      });
    } catch (error) {
      caught = error;
    }
    expect(caught).toBe(fault);
    expectHs71(solve(hs71()));
  });
});

it('confirms a warm start at the solution with one probe of the curvature', () => {
  const { warmStart } = solve(hs71(), QUASI_NEWTON);
  const again = solve(hs71(), { ...QUASI_NEWTON, warmStart });
  expectHs71(again);
  expect([again.iterations, again.evaluations]).toEqual([0, 2]);
});

it('accepts keys of its own on a problem, and an evaluate that happens to return something', () => {
  const result = solve({
    start: [0],
    name: 'bowl',
    data: [3],
    evaluate: ([v], out) => (out.objective += v * (v - 6)),
  });
  expect([result.status, result.x[0]]).toEqual(['optimal', expect.closeTo(3, 5)]);
});

it('lets the callbacks of minimize keep and change their argument', () => {
  const kept = [];
  const result = minimize({
    start: [0, 0],
    objective(x) {
      const value = (x[0] - 1) ** 2 + (x[1] - 2) ** 2;
      kept.push([x, [...x]]);
      return value;
    },
    constraints: [{ value: (x) => x.sort().reverse().fill(0, 1)[0], upper: 1.5 }],
  });
  expect(distance(result.x, [1, 1.5])).toBeLessThan(1e-5);
  expect(kept.every(([x, copy]) => distance(x, copy) === 0)).toBe(true);
});

it('runs inside the callback of another solve', () => {
  // The least of (y - x)^2 + y^2 over y is x^2 / 2.
  const inner = (x) =>
    minimize({
      start: [0],
      objective: ([y]) => (y - x) ** 2 + y * y,
      gradient: ([y]) => [4 * y - 2 * x],
    });
  const outer = minimize({ start: [5], objective: ([x]) => inner(x).objective - x });
  expect(outer.x[0]).toBeCloseTo(1, 4);
});

describe('second derivatives', () => {
  it('converge quadratically', () => {
    const errors = [];
    solve(hs71(), {
      optimalityTolerance: 1e-12,
      onIteration: (it) => errors.push(Math.max(it.optimality, it.feasibility)),
    });
    const close = errors.findIndex((error) => error < 1e-2);
    expect(errors[close + 1]).toBeLessThan(10 * errors[close] ** 2);
    expect(errors.length - close).toBeLessThanOrEqual(5);
  });

  it.each(['active-set', 'interior'])(
    'lead away from a saddle that symmetry would hold, by the %s method',
    (qpMethod) => {
      const result = solve(
        {
          start: [1, 0],
          evaluate([x, y], out) {
            out.objective = x * x + (y * y - 1) ** 2;
            out.gradient.set([2 * x, 4 * y * (y * y - 1)]);
          },
          hessian: {
            rows: [0, 1],
            columns: [0, 1],
            evaluate: ([, y], w, _, values) => values.set([2 * w, w * (12 * y * y - 4)]),
          },
        },
        { qpMethod },
      );
      expect(result.status).toBe('optimal');
      expect(result.objective).toBeLessThan(1e-10);
    },
  );
});

describe('solveAsync', () => {
  it('gives the same result as solve, through promises', async () => {
    const problem = hs71();
    const evaluate = async (x, out) => problem.evaluate(await x, out);
    expect(await solveAsync({ ...problem, evaluate })).toEqual(solve(problem));
  });

  it('stops on abort without waiting for a callback that never ends', async () => {
    const problem = hs71();
    const controller = new AbortController();
    let calls = 0;
    const evaluate = (x, out) =>
      ++calls < 3
        ? problem.evaluate(x, out)
        : new Promise(() => setTimeout(() => controller.abort()));
    const result = await solveAsync({ ...problem, evaluate }, { signal: controller.signal });
    expect([result.status, result.evaluations, result.objective]).toEqual([
      'stopped',
      3,
      expect.any(Number),
    ]);
    expect(result.objective).not.toBeNaN();
  });

  it('passes a rejection on', async () => {
    const fault = new Error('no connection');
    await expect(solveAsync({ ...hs71(), evaluate: () => Promise.reject(fault) })).rejects.toBe(
      fault,
    );
  });
});

describe('a failure', () => {
  it('names the row that is undefined, and where', () => {
    const constraints = [{ name: 'depth', value: ([v]) => Math.sqrt(-1 - v * v), lower: 0 }];
    const result = minimize({
      start: [2],
      objective: ([v]) => v,
      constraints,
      variableNames: ['v'],
    });
    expect(result.status).toBe('undefined');
    expect(result.message).toContain('depth is NaN, at v = 2');
  });

  it('names the derivative that is undefined', () => {
    const result = minimize({ ...rosenbrock, gradient: () => [1, Number.NaN] });
    expect(result.culprits).toMatchObject([{ kind: 'undefined', row: -1, variable: 1 }]);
  });

  it('to differentiate by a fixed variable plays no part', () => {
    const result = minimize({
      start: [0, 0],
      lower: 0,
      upper: [0, 9],
      objective: ([a, b]) => Math.sqrt(a) + (b - 2) ** 2,
      gradient: ([a, b]) => [0.5 / Math.sqrt(a), 2 * (b - 2)],
    });
    expect(result.status).toBe('optimal');
    expect(distance(result.x, [0, 2])).toBeLessThan(1e-6);
  });

  it('from noise is avoided by stating the precision', () => {
    const objective = (x) => 1 + rosenbrock.objective(x) + 1e-6 * Math.sin(1e9 * x[0]);
    const result = minimize(
      { ...rosenbrock, objective },
      { functionPrecision: 1e-6, restartLimit: 0 },
    );
    expect(result.status).toBe('optimal');
    expect(distance(result.x, [1, 1])).toBeLessThan(1e-5);
  });

  it('to find a feasible point is not final while a limit has cut the restarts short', () => {
    const constraints = [{ value: ([a, b]) => a * a + b * b, equals: 1 }];
    const problem = { start: [0, 0], objective: ([a, b]) => a * a + 2 * b * b, constraints };
    expect(minimize(problem, { iterationLimit: 0 }).status).toBe('iteration-limit');
    expect(minimize(problem).objective).toBeCloseTo(1, 5);
  });

  it('within reach of the tolerance is called inaccurate', () => {
    // A slope of 1e-5 on either side of the minimum is the least that there is.
    const result = minimize({
      start: [0.9],
      lower: 0,
      upper: 1,
      objective: ([v]) => 1e4 * (v - 0.1) ** 2 + 1e-5 * Math.abs(v - 0.1),
      gradient: ([v]) => [2e4 * (v - 0.1) + (v < 0.1 ? -1e-5 : 1e-5)],
    });
    expect([result.status, result.x[0]]).toEqual(['inaccurate', expect.closeTo(0.1, 6)]);
  });

  it('at a kink says so', () => {
    const result = minimize(
      { start: [3, 1], objective: ([a, b]) => Math.abs(a - b) * 10 + Math.abs(a + b - 1) },
      { restartLimit: 0 },
    );
    if (result.status === 'optimal') expect(result.objective).toBeLessThan(1e-3);
    else expect(result.message).toMatch(/^Stalled.*Try/);
  });
});

it.each([
  [{ start: [1, Number.NaN, 1, 1] }, {}, 'start[1] is NaN'],
  [{ lower: [1, 1] }, {}, 'lower has length 2, but must have length 4'],
  [{ upper: [5, 5, Number.NaN, 5] }, {}, 'upper[2] is NaN'],
  [{ rowLower: [25, 41] }, {}, 'rowLower[1] is 41, which is above its upper bound 40'],
  [{ jacobian: { rows: [2], columns: [0] } }, {}, 'jacobian.rows[0] is 2'],
  [{ objectiveVariables: [4] }, {}, 'objectiveVariables[0] is 4'],
  [{ evaluate: async () => {} }, {}, 'evaluate returned a promise, which needs solveAsync'],
  [{ hessian: undefined }, { hessian: 'exact' }, 'hessian is missing'],
  [{ maximise: true }, {}, 'problem has the key "maximise". Did you mean "maximize"?'],
  [{ upper: undefined, uper: 5 }, {}, 'Did you mean "upper"?'],
  [{ evaluate: undefined, objective: () => 0 }, {}, '"objective", which belongs to minimize'],
  [{ evaluate: ([a]) => a - 1 }, {}, 'evaluate returned a value but wrote nothing'],
  [{}, { maxIterations: 5 }, 'iterationLimit'],
  [{}, { tolerance: 1 }, 'options.tolerance is not an option'],
  [{}, { stepLimit: -1 }, 'options.stepLimit is -1, but must be a number above 0'],
  [{}, { warmStart: { version: 2 } }, 'options.warmStart.version is 2'],
  [{}, { warmStart: { version: 1, x: [1] } }, 'options.warmStart.x has length 1'],
])('refuses %j with %j', (change, options, message) => {
  const misuse = () => solve({ ...hs71(), ...change }, options);
  expect(misuse).toThrow(InputError);
  expect(misuse).toThrow(message);
});

it.each([
  [{ objective: () => {} }, 'objective returned undefined, not a number'],
  [{ maximise: true }, 'problem has the key "maximise"'],
  [{ gradient: () => [1] }, 'gradient returned 1 entries, but there are 2 variables'],
  [
    { constraints: [{ value: () => 0 }] },
    'constraints[0] must have either equals, or lower and/or upper',
  ],
  [
    { constraints: [{ value: () => 0, lower: 2, upper: 1 }] },
    'constraints[0] asks for a value from 2 to 1',
  ],
])('minimize refuses %o', (change, message) => {
  expect(() => minimize({ ...rosenbrock, ...change })).toThrow(message);
});
