import { FormatError, type NlFile } from '../index.js';

/** The message of the FormatError that `read` throws. */
export function refusal(read: () => unknown): string {
  try {
    read();
  } catch (error) {
    if (error instanceof FormatError) return error.message;
    throw error;
  }
  throw new Error('The file was accepted.');
}

/** The objective and the distance of each row above its lower bound, linear parts included. */
export function valuesAt(file: NlFile, point: number[]) {
  const problem = file.compile();
  const { rowLower = [], cost = [], linear, jacobian } = problem;
  const out = {
    objective: 0,
    constraints: new Float64Array(rowLower.length),
    gradient: new Float64Array(point.length),
    jacobian: new Float64Array(typeof jacobian === 'object' ? jacobian.rows.length : 0),
  };
  problem.evaluate?.(Float64Array.from(point), out, false);
  const rows = Array.from(out.constraints, (value, i) => value - rowLower[i]);
  for (let k = 0; linear && k < linear.values.length; k++) {
    rows[linear.rows[k]] += linear.values[k] * point[linear.columns[k]];
  }
  const linearCost = point.reduce((sum, x, j) => sum + (cost[j] ?? 0) * x, problem.constant ?? 0);
  return { objective: out.objective + linearCost, rows };
}
