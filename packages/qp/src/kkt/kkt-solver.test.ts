import { describe, expect, it } from 'vitest';
import { State } from '../slack-problem.js';
import { markBasis } from './mark-basis.js';
import {
  type Curvature,
  contradicted,
  type DenseCase,
  inner,
  listOf,
  optimalityError,
  type Posed,
  pose,
  randomCase,
  uniform,
  withRow,
} from './testing/cases.js';

const CONVEX: Curvature[] = ['none', 'definite', 'semidefinite', 'low-rank'];
const SEEDS = 100;

/** Lists the seeds for which `fault` finds one, so that a failure names its case. */
function expectNoFault(fault: (seed: number) => string | undefined): void {
  const faults = listOf(SEEDS, (seed) => [seed, fault(seed)]).filter(([, found]) => found);
  expect(faults.join('; ')).toBe('');
}

function faultOf(posed: Posed, controls?: Parameters<Posed['solve']>[0]): string | undefined {
  const { ending } = posed.solve(controls);
  if (ending !== 'optimal') return ending;
  const error = optimalityError(posed);
  return error <= 2e-7 ? undefined : `error ${error}`;
}

function unconstrained(hessian: number[][], cost: number[], bound = Infinity): DenseCase {
  return { hessian, cost, rows: [], lower: cost.map(() => -bound), upper: cost.map(() => bound) };
}

describe.each<Curvature>([...CONVEX, 'indefinite'])('random problems, curvature %s', (kind) => {
  it('meets the optimality conditions', () => {
    expectNoFault((seed) => faultOf(pose(randomCase(seed, kind))));
  });

  it('copes with repeated rows', () => {
    expectNoFault((seed) => {
      const dense = randomCase(seed, kind);
      const n = dense.cost.length;
      const doubled = dense.rows.reduce(
        (grown, row, i) => withRow(grown, row, dense.lower[n + i], dense.upper[n + i]),
        dense,
      );
      return faultOf(pose(doubled));
    });
  });

  it('prices the violation of elastic rows', () => {
    expectNoFault((seed) => {
      const dense = contradicted(randomCase(seed, kind), seed);
      const price = [0.5, 20, 1e4][seed % 3];
      const penalty = dense.lower.map((_, j) => (j < dense.cost.length ? Infinity : price));
      return faultOf(pose({ ...dense, penalty }));
    });
  });

  it('proves rigid rows inconsistent with a Farkas vector', () => {
    expectNoFault((seed) => {
      const dense = contradicted(randomCase(seed, kind), seed);
      const { solve, iterate } = pose(dense);
      const { ending } = solve();
      if (ending !== 'infeasible') return ending;
      const y = iterate.reducedCosts.subarray(dense.cost.length);
      const columns = dense.cost.map((_, j) => dense.rows.map((row) => row[j]));
      const combined = [...columns.map((column) => -inner(column, y)), ...y];
      const least = combined.map((d, j) =>
        Math.abs(d) < 1e-6 ? 0 : d * (d > 0 ? dense.lower[j] : dense.upper[j]),
      );
      return least.reduce((a, b) => a + b) > 0 ? undefined : 'no proof';
    });
  });

  it('solves again, warm, after the costs and the fixed variables change', () => {
    expectNoFault((seed) => {
      const posed = pose(randomCase(seed, kind));
      const { problem, iterate } = posed;
      const next = uniform(seed);
      posed.solve();
      problem.cost.set(problem.cost.map((entry) => entry + 0.3 * next()));
      problem.lower[0] = problem.upper[0] = iterate.x[0];
      problem.lower[1] -= 0.1;
      iterate.x.fill(0);
      return faultOf(posed, { warm: true });
    });
  });

  it('solves the shifted problem when it convexifies', () => {
    expectNoFault((seed) => {
      const posed = pose(randomCase(seed, kind));
      const fault = faultOf(posed, { curvature: 'convexify' });
      return kind !== 'indefinite' && posed.problem.shift > 0 ? 'needless shift' : fault;
    });
  });
});

describe('the count of factorisations', () => {
  it('is one for equalities and free variables', () => {
    expectNoFault((seed) => {
      const dense = randomCase(seed, seed % 2 ? 'definite' : 'low-rank');
      const inside = dense.cost.map(uniform(seed));
      const values = dense.rows.map((row) => inner(row, inside));
      const lower = [...inside.map(() => -Infinity), ...values];
      const posed = pose({ ...dense, lower, upper: [...inside.map(() => Infinity), ...values] });
      return faultOf(posed) ?? (posed.solver.factorizations === 1 ? undefined : 'more');
    });
  });

  it.each([
    ['one', 'a new shift', 1, 1e-9],
    ['none', 'the same matrix', 0, 0],
  ])('is %s for a warm start on the right face, with %s', (_count, _change, count, shift) => {
    expectNoFault((seed) => {
      const posed = pose(randomCase(seed, seed % 2 ? 'definite' : 'low-rank'));
      posed.solve();
      const before = posed.solver.factorizations;
      posed.iterate.x.fill(0);
      posed.problem.shift = shift;
      const fault = faultOf(posed, { warm: true });
      return fault ?? (posed.solver.factorizations <= before + count ? undefined : 'more');
    });
  });
});

describe('negative and zero curvature', () => {
  const saddle = [
    [1, 0],
    [0, -1],
  ];

  it('leaves a saddle point on which it starts', () => {
    const { solve, iterate } = pose(unconstrained(saddle, [0, 0], 1));
    expect(solve().ending).toBe('optimal');
    expect(iterate.x[0]).toBeCloseTo(0, 9);
    expect(Math.abs(iterate.x[1])).toBe(1);
  });

  it('follows negative curvature to a ray', () => {
    const { ending, ray = [] } = pose(unconstrained(saddle, [1, 0])).solve();
    expect(ending).toBe('unbounded');
    expect(Math.abs(ray[1])).toBeGreaterThan(Math.abs(ray[0]));
  });

  const slope = {
    cost: [-1, 0],
    rows: [[1, -1]],
    lower: [0, 0, -1],
    upper: [Infinity, Infinity, 1],
  };

  it('finds the ray of a linear program', () => {
    const { ending, ray = [] } = pose(slope).solve();
    expect(ending).toBe('unbounded');
    expect(ray[0]).toBeGreaterThan(0);
    expect(ray[1] / ray[0]).toBeCloseTo(1, 6);
  });

  it('shifts the Hessian to close off a ray when it convexifies', () => {
    const posed = pose(slope);
    expect(faultOf(posed, { curvature: 'convexify' })).toBeUndefined();
    expect(posed.problem.shift).toBe(1e-3);
  });
});

it('is as accurate, relatively, when the costs and bounds are tiny', () => {
  expectNoFault((seed) => {
    const dense = randomCase(seed, 'definite');
    const shrink = (values: number[]) => values.map((value) => value * 1e-7);
    const full = pose(dense);
    const tiny = pose({
      ...dense,
      cost: shrink(dense.cost),
      lower: shrink(dense.lower),
      upper: shrink(dense.upper),
    });
    full.solve();
    const { ending } = tiny.solve();
    const error = Math.max(
      ...full.iterate.x.map((value, j) => Math.abs(1e7 * tiny.iterate.x[j] - value)),
    );
    return ending === 'optimal' && error < 1e-4 ? undefined : `${ending} ${error}`;
  });
});

it('reads a tolerance below rounding error as a call for full accuracy, not for a shift', () => {
  expectNoFault((seed) => {
    const dense = randomCase(seed, 'definite');
    const posed = pose({ ...dense, cost: dense.cost.map(() => 0) });
    const fault = faultOf(posed, { optimalityTolerance: 1e-300, curvature: 'convexify' });
    return posed.problem.shift > 0 ? 'needless shift' : fault;
  });
});

it('stops at the limits on iterations and time', () => {
  const { solve } = pose(randomCase(1, 'none'));
  expect(solve({ iterationLimit: 2 })).toEqual({ ending: 'iteration-limit', iterations: 2 });
  expect(solve({ deadline: 0 }).ending).toBe('time-limit');
});

it('marks one basic variable for each row', () => {
  expectNoFault((seed) => {
    const { solve, problem, iterate } = pose(randomCase(seed, 'semidefinite'));
    solve();
    markBasis(problem, iterate);
    const basics = iterate.states.filter((state) => state === State.basic).length;
    return basics === problem.matrix.rows ? undefined : `${basics} basics`;
  });
});
