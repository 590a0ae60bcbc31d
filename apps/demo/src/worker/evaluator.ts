import type { Problem } from '@superbasic/sqp';

/** Gives the whole objective and rows, with their linear parts. Each call reuses its result. */
export function evaluatorOf(problem: Problem) {
  const { start, cost = [], constant = 0, rowLower = [], linear, jacobian } = problem;
  const entries =
    typeof jacobian === 'object'
      ? jacobian.rows.length
      : jacobian && start.length * rowLower.length;
  const out = {
    objective: 0,
    constraints: new Float64Array(rowLower.length),
    gradient: new Float64Array(start.length),
    jacobian: new Float64Array(entries || 0),
  };
  return (x: Float64Array) => {
    out.objective = 0;
    out.constraints.fill(0);
    problem.evaluate?.(x, out, false);
    out.objective += constant;
    for (let j = 0; j < cost.length; j++) out.objective += cost[j] * x[j];
    for (let k = 0; linear && k < linear.values.length; k++) {
      out.constraints[linear.rows[k]] += linear.values[k] * x[linear.columns[k]];
    }
    return out;
  };
}
