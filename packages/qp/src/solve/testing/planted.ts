import { fromRows } from '@superbasic/sparse-la';
import { type DenseCase, inner, listOf } from '../../kkt/testing/cases.js';
import type { QpProblem } from '../../problem.js';

/** Uniform between -1 and 1. */
export type Random = () => number;

/** A problem in units of about 1, whose verdict is known from how it was built. */
export interface Planted extends DenseCase {
  verdict: 'optimal' | 'infeasible' | 'unbounded';
  solution: number[];
}

const upTo = (next: Random, most: number) => 1 + Math.floor((most * (next() + 1)) / 2);
const sparse = (next: Random, n: number) => listOf(n, () => (next() < -0.3 ? 0 : next()));

function gram(roots: number[][], n: number): number[][] | undefined {
  const entry = (i: number, j: number) => roots.reduce((sum, root) => sum + root[i] * root[j], 0);
  return roots.length > 0 ? listOf(n, (i) => listOf(n, (j) => entry(i, j))) : undefined;
}

/** A convex problem built round its optimality conditions. Many are degenerate or singular. */
export function withOptimum(next: Random, most = 7): Planted {
  const n = upTo(next, most);
  const solution = listOf(n, () => (next() < -0.5 ? 0 : 3 * next()));
  const rows = listOf(upTo(next, n + 3) - 1, () => sparse(next, n));
  const roots = listOf(next() < -0.2 ? 0 : upTo(next, 2 * n), () => sparse(next, n));
  const hessian = gram(roots, n);
  const lower: number[] = [];
  const upper: number[] = [];
  const rates = [...solution, ...rows.map((row) => inner(row, solution))].map((level) => {
    const room = () => (next() < 0 ? Infinity : 2 + next());
    const kind = upTo(next, 9);
    const [onLower, onUpper] = [kind <= 3, kind >= 3 && kind <= 5];
    lower.push(onLower ? level : level - room());
    upper.push(onUpper ? level : level + room());
    return next() < -0.5 ? 0 : (Number(onLower) - Number(onUpper)) * (1.5 + next());
  });
  const cost = listOf(n, (j) => {
    const pull = rows.reduce((sum, row, i) => sum + rates[n + i] * row[j], rates[j]);
    return pull - inner(hessian?.[j] ?? [], solution);
  });
  return { verdict: 'optimal', solution, cost, hessian, rows, lower, upper };
}

/** Adds rows that a positive combination shows to conflict by 0.1. */
export function withConflict(next: Random, most = 7): Planted {
  const base = (next() < 0 ? withOptimum : withRay)(next, most);
  const n = base.cost.length;
  const added = listOf(upTo(next, 3), () => listOf(n, () => Math.round(16 * next()) / 16));
  added.push(listOf(n, (j) => -added.reduce((sum, row) => sum + row[j], 0)));
  return {
    ...base,
    verdict: 'infeasible',
    rows: [...base.rows, ...added],
    lower: [...base.lower, ...added.map((row, i) => inner(row, base.solution) + (i ? 0 : 0.1))],
    upper: [...base.upper, ...added.map(() => Infinity)],
  };
}

/** A feasible problem with a direction that no bound stops, with a slope and no curvature. */
export function withRay(next: Random, most = 7): Planted {
  const n = upTo(next, most);
  const solution = listOf(n, () => 3 * next());
  const way = listOf(n, (j) => (j ? Math.round(2 * next()) : 1));
  const across = () => {
    const vector = sparse(next, n).map((entry, j) => (j ? Math.round(16 * entry) / 16 : 0));
    vector[0] = -inner(vector, way);
    return vector;
  };
  const rows = listOf(upTo(next, n + 1) - 1, () => (next() < 0 ? across() : sparse(next, n)));
  const hessian = gram(listOf(next() < 0 ? 0 : n, across), n);
  const levels = [...solution, ...rows.map((row) => inner(row, solution))];
  const rates = [...way, ...rows.map((row) => inner(row, way))];
  const cost = across();
  cost[0] -= 0.5;
  const lower = levels.map((level, j) => (rates[j] < 0 ? -Infinity : level - Math.max(0, next())));
  const upper = levels.map((level, j) => (rates[j] > 0 ? Infinity : level + Math.max(0, next())));
  return { verdict: 'unbounded', solution, cost, hessian, rows, lower, upper };
}

/** Each is the power of ten that the change reaches. */
export interface Change {
  variables?: number;
  /** One factor for all the variables. */
  together?: number;
  rows?: number;
  objective?: number;
  shift?: number;
  /** Stands in for the variables' missing bounds. */
  box?: number;
  /** Stands in for a zero of the matrix. */
  stray?: number;
}

/** The same problem in other units, and the way back from them. */
export function restate(dense: DenseCase, change: Change, next: Random) {
  const n = dense.cost.length;
  const factor = (power = 0) => 10 ** (power * next());
  const common = 10 ** (change.together ?? 0);
  const scale = listOf(n, () => common * factor(change.variables));
  const rowScale = dense.rows.map(() => factor(change.rows));
  const weight = factor(change.objective);
  const shift = listOf(n, () => (change.shift ? Math.round(10 ** change.shift * next()) : 0));
  const box = change.box ? 10 ** change.box : Infinity;
  const stray = () => (change.stray && next() < -0.5 ? 10 ** change.stray : 0);
  const bounds = (given: number[]) =>
    listOf(n, (j) => scale[j] * (Math.min(Math.max(given[j], -box), box) + shift[j]));
  const rowBounds = (given: number[]) =>
    dense.rows.map((row, i) => rowScale[i] * (given[n + i] + inner(row, shift)));
  const rows = dense.rows.map((row, i) =>
    row.map((entry, j) => (rowScale[i] * (entry || (row.some(Boolean) ? stray() : 0))) / scale[j]),
  );
  const { hessian } = dense;
  const problem: QpProblem = {
    cost: dense.cost.map(
      (cost, j) => (weight * (cost - inner(hessian?.[j] ?? [], shift))) / scale[j],
    ),
    hessian:
      hessian &&
      fromRows(hessian.map((row, i) => row.map((h, j) => (weight * h) / (scale[i] * scale[j])))),
    matrix: rows.length > 0 ? fromRows(rows) : undefined,
    lower: bounds(dense.lower),
    upper: bounds(dense.upper),
    rowLower: rowBounds(dense.lower),
    rowUpper: rowBounds(dense.upper),
  };
  return { problem, back: (x: Float64Array) => listOf(n, (j) => x[j] / scale[j] - shift[j]) };
}

export function objectiveAt({ cost, hessian }: DenseCase, x: number[]): number {
  return inner(cost, x) + inner(hessian?.map((row) => inner(row, x)) ?? [], x) / 2;
}

export function violationAt({ rows, lower, upper }: DenseCase, x: number[]): number {
  const levels = [...x, ...rows.map((row) => inner(row, x))];
  return Math.max(0, ...levels.map((level, j) => Math.max(lower[j] - level, level - upper[j])));
}

/** An indefinite problem in a box, with no slope at 0, which is on many of the bounds. */
export function withSaddle(next: Random, most = 4): DenseCase {
  const n = upTo(next, most);
  const isSeparable = next() < -0.3;
  const half = listOf(n, (i) => sparse(next, n).map((h, j) => (isSeparable && i !== j ? 0 : h)));
  const hessian = listOf(n, (i) => listOf(n, (j) => half[Math.max(i, j)][Math.min(i, j)]));
  const rows = listOf(upTo(next, 3) - 1, () => sparse(next, n));
  const lower = listOf(n + rows.length, () => (next() < 0 ? 0 : next() - 2));
  const upper = lower.map((bound) => (bound < 0 && next() < -0.3 ? 0 : next() + 2));
  return { cost: listOf(n, () => 0), hessian, rows, lower, upper };
}

/** Whether sampling finds a feasible point near x that is clearly lower. */
export function hasLowerNeighbour(dense: DenseCase, x: number[], next: Random): boolean {
  const level = objectiveAt(dense, x) - 1e-10;
  const allowed = violationAt(dense, x) + 1e-14;
  return listOf(200, () => x.map((value) => value + (next() < -0.3 ? 0 : 1e-4 * next()))).some(
    (near) => violationAt(dense, near) <= allowed && objectiveAt(dense, near) < level,
  );
}
