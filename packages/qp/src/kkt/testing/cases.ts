import { fromRows } from '@superbasic/sparse-la';
import { type Controls, type Iterate, type SlackProblem, State } from '../../slack-problem.js';
import { KktSolver } from '../kkt-solver.js';

/** A problem written out in full. The bounds and penalties cover x and then the rows. */
export interface DenseCase {
  cost: number[];
  rows: number[][];
  lower: number[];
  upper: number[];
  penalty?: number[];
  hessian?: number[][];
  terms?: { weight: number; vector: number[] }[];
}

export const inner = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((sum, value, j) => sum + value * b[j], 0);

export const listOf = <T>(length: number, make: (j: number) => T) =>
  Array.from({ length }, (_, j) => make(j));

function hessianTimes({ cost, hessian, terms = [] }: DenseCase, x: ArrayLike<number>): number[] {
  return cost.map((_, j) =>
    terms.reduce(
      (sum, { weight, vector }) => sum + weight * inner(vector, x) * vector[j],
      hessian ? inner(hessian[j], x) : 0,
    ),
  );
}

/** A solver for the case, with the arrays that it works on. */
export function pose(dense: DenseCase) {
  const { cost, rows, hessian, terms = [] } = dense;
  const size = dense.lower.length;
  const blank = { ...fromRows([cost.map(() => 0)]), rows: 0 };
  const problem: SlackProblem = {
    matrix: rows.length > 0 ? fromRows(rows) : blank,
    cost: Float64Array.from(cost),
    lower: Float64Array.from(dense.lower),
    upper: Float64Array.from(dense.upper),
    penalty: Float64Array.from(dense.penalty ?? listOf(size, () => Infinity)),
    shift: 0,
    hessian: hessian && {
      multiply: (x, product) => product.set(hessianTimes(dense, x)),
      parts: {
        sparse: fromRows(hessian.map((row, i) => row.map((entry, j) => (j <= i ? entry : 0)))),
        rank: terms.length,
        vectors: terms.map(({ vector }) => Float64Array.from(vector)),
        weights: terms.map(({ weight }) => weight),
      },
    },
  };
  const iterate: Iterate = {
    x: new Float64Array(size),
    states: new Uint8Array(size),
    reducedCosts: new Float64Array(size),
  };
  const solver = new KktSolver(problem, iterate);
  const solve = (controls: Partial<Controls> = {}) =>
    solver.solve({
      feasibilityTolerance: 1e-8,
      optimalityTolerance: 1e-7,
      iterationLimit: 300,
      deadline: Infinity,
      warm: false,
      curvature: 'follow',
      firstShift: 1e-3,
      softIterationLimit: Infinity,
      newSuperbasicsLimit: Infinity,
      ...controls,
    });
  return { dense, problem, iterate, solver, solve };
}

export type Posed = ReturnType<typeof pose>;

/** The largest error in the first-order conditions, the states and the reduced costs. */
export function optimalityError({ dense, problem, iterate }: Posed): number {
  const { x, states, reducedCosts } = iterate;
  const { lower, upper, penalty, cost, shift } = problem;
  const n = cost.length;
  const y = reducedCosts.subarray(n);
  const errors = dense.rows.map((row, i) => Math.abs(inner(row, x) - x[n + i]));
  hessianTimes(dense, x).forEach((curvature, j) => {
    const column = dense.rows.map((row) => row[j]);
    errors.push(Math.abs(cost[j] + curvature + shift * x[j] - inner(column, y) - reducedCosts[j]));
  });
  x.forEach((value, j) => {
    const near = 1e-7;
    // The reduced cost must lie in the subdifferential of the penalty, negated.
    const most = value > upper[j] + near ? -penalty[j] : value > lower[j] + near ? 0 : penalty[j];
    const least = value < lower[j] - near ? penalty[j] : value < upper[j] - near ? 0 : -penalty[j];
    errors.push(reducedCosts[j] - most, least - reducedCosts[j]);
    if (states[j] === State.atLower) errors.push(value === lower[j] ? 0 : Infinity);
    else if (states[j] === State.atUpper) errors.push(value === upper[j] ? 0 : Infinity);
    else if (penalty[j] === Infinity) errors.push(Math.abs(reducedCosts[j]));
  });
  return Math.max(...errors);
}

/** Seeded numbers, uniform between -1 and 1. */
export function uniform(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) / 2 ** 31;
  };
}

export type Curvature = 'none' | 'definite' | 'semidefinite' | 'indefinite' | 'low-rank';

/** A feasible case with a minimum, with bounds of every kind, many of them through one point. */
export function randomCase(seed: number, curvature: Curvature): DenseCase {
  const next = uniform(seed);
  const n = 2 + Math.floor(18 * Math.abs(next()));
  const m = Math.floor(1.3 * n * Math.abs(next()));
  const sparse = () => listOf(n, () => (next() > 0.3 ? 3 * next() : 0));
  const rows = listOf(m, sparse);
  const inside = listOf(n, next);
  const values = [...inside, ...rows.map((row) => inner(row, inside))];
  const boxed = curvature !== 'definite' && curvature !== 'low-rank';
  const room = (j: number) => {
    const kind = next();
    if (kind > 0.3) return boxed && j < n ? 5 : Infinity;
    return kind < -0.6 ? 0 : Math.abs(next());
  };
  const dense: DenseCase = {
    cost: listOf(n, () => 5 * next()),
    rows,
    lower: values.map((value, j) => value - room(j)),
    upper: values.map((value, j) => value + room(j)),
  };
  const matrixOf = (entry: (i: number, j: number) => number) =>
    listOf(n, (i) => listOf(n, (j) => entry(i, j)));
  if (curvature === 'low-rank') {
    dense.hessian = matrixOf((i, j) => (i === j ? 2 : 0));
    const weights = [-0.6 / n, 3, -0.6 / n, 100, 0.01, -0.6 / n];
    dense.terms = weights.map((weight) => ({ weight, vector: listOf(n, next) }));
  } else if (curvature !== 'none') {
    const factors = listOf(n >> 1, sparse);
    const sign = (k: number) => (curvature === 'indefinite' && k % 2 === 0 ? -1 : 1);
    dense.hessian = matrixOf((i, j) =>
      factors.reduce(
        (sum, factor, k) => sum + sign(k) * factor[i] * factor[j],
        curvature === 'definite' && i === j ? 0.1 : 0,
      ),
    );
  }
  return dense;
}

/** The case with one more row. */
export function withRow(dense: DenseCase, row: number[], lower: number, upper: number): DenseCase {
  return {
    ...dense,
    rows: [...dense.rows, row],
    lower: [...dense.lower, lower],
    upper: [...dense.upper, upper],
  };
}

/** The case with three more rows, the last the sum of the others, that no point can meet. */
export function contradicted(dense: DenseCase, seed: number): DenseCase {
  const next = uniform(-seed);
  const [first, second] = listOf(2, () => dense.cost.map(next));
  const sum = first.map((entry, j) => entry + second[j]);
  const width = seed % 2 ? Infinity : 0;
  const two = withRow(withRow(dense, first, 0, width), second, 0, width);
  return withRow(two, sum, -0.1 - width, -0.1);
}
