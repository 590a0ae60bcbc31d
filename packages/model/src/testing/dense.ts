import type { Problem } from '@superbasic/sqp';

const zeros = (length: number) => new Array<number>(length).fill(0);

/** The whole objective and then each whole row, with their gradients, as plain arrays. */
export function denseValues(problem: Problem, x: readonly number[]) {
  const { jacobian, linear, cost } = problem;
  if (typeof jacobian !== 'object' || !linear || !cost) throw new Error('Not a compiled problem.');
  const rowCount = problem.rowLower?.length ?? 0;
  const out = {
    objective: 0,
    constraints: new Float64Array(rowCount),
    gradient: new Float64Array(x.length),
    jacobian: new Float64Array(jacobian.rows.length).fill(Number.NaN),
  };
  problem.evaluate?.(Float64Array.from(x), out, true);
  const values = [out.objective + (problem.constant ?? 0), ...out.constraints];
  const gradients = values.map(() => zeros(x.length));
  const addLinear = (row: number, column: number, value: number) => {
    values[row] += value * x[column];
    gradients[row][column] += value;
  };
  for (const j of Array.from(problem.objectiveVariables ?? [])) gradients[0][j] = out.gradient[j];
  for (let j = 0; j < x.length; j++) addLinear(0, j, cost[j]);
  for (let k = 0; k < linear.rows.length; k++) {
    addLinear(linear.rows[k] + 1, linear.columns[k], linear.values[k]);
  }
  out.jacobian.forEach((value, k) => {
    gradients[jacobian.rows[k] + 1][jacobian.columns[k]] += value;
  });
  return { values, gradients };
}

/** `weights` has the objective's and then each row's. A place listed twice is an error. */
export function denseHessian(problem: Problem, x: readonly number[], weights: readonly number[]) {
  const dense = x.map(() => zeros(x.length));
  if (!problem.hessian) return dense;
  const { rows, columns } = problem.hessian;
  const values = new Float64Array(rows.length).fill(Number.NaN);
  const [objectiveWeight, ...rowWeights] = weights;
  const point = Float64Array.from(x);
  problem.hessian.evaluate(point, objectiveWeight, Float64Array.from(rowWeights), values);
  const listed = new Set<number>();
  values.forEach((value, k) => {
    dense[rows[k]][columns[k]] = dense[columns[k]][rows[k]] = value;
    listed.add(Math.min(rows[k], columns[k]) * x.length + Math.max(rows[k], columns[k]));
  });
  if (listed.size < values.length) throw new Error('The Hessian lists a place twice.');
  return dense;
}

/** Central differences of a vector function: entry [j][i] is the rate of output i by x_j. */
export function differences(f: (x: number[]) => number[], x: readonly number[]): number[][] {
  const step = 1e-6;
  return x.map((_, j) => {
    const ahead = f(x.with(j, x[j] + step));
    const behind = f(x.with(j, x[j] - step));
    return ahead.map((value, i) => (value - behind[i]) / (2 * step));
  });
}

/** The largest difference, over 1 plus the largest expected entry. NaN if any entry is. */
export function relativeError(actual: readonly number[], expected: readonly number[]): number {
  const largest = (numbers: readonly number[]) => Math.max(0, ...numbers.map(Math.abs));
  return largest(expected.map((value, k) => value - actual[k])) / (1 + largest(expected));
}
