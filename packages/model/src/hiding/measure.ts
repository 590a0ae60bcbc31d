import type { Result } from '@superbasic/sqp';
import type { CompiledProblem } from '../compile.js';

/**
 * The objective and the first m rows at x, and by how much those rows miss their bounds. The
 * solver's own figure stands where either has no value.
 */
export function measure(problem: CompiledProblem, x: Float64Array, m: number, solved: Result) {
  const { cost = [], linear, rowLower = [], rowUpper = [], constant = 0 } = problem;
  const none = new Float64Array(0);
  const constraints = new Float64Array(rowLower.length);
  const out = { objective: 0, constraints, gradient: none, jacobian: none };
  problem.evaluate?.(x, out, false);
  for (let j = 0; j < cost.length; j++) out.objective += cost[j] * x[j];
  for (let k = 0; linear && k < linear.rows.length; k++) {
    constraints[linear.rows[k]] += linear.values[k] * x[linear.columns[k]];
  }
  const choose = (fresh: number, old: number) => (Number.isFinite(fresh + old) ? fresh : old);
  const rows = constraints.slice(0, m).map((value, i) => choose(value, solved.rows[i]));
  return {
    objective: choose(out.objective + constant, solved.objective),
    rows,
    misses: rows.map((value, i) => Math.max(0, rowLower[i] - value, value - rowUpper[i]) || 0),
  };
}
