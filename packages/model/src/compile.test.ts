import { describe, expect, it } from 'vitest';
import { Functions } from './compile.js';
import { valueAt } from './graph/value.js';
import { denseHessian, denseValues, differences, relativeError } from './testing/dense.js';
import { randomGraph, seededRandom } from './testing/random-graph.js';

function checkRandomProblem(seed: number, variables: number, steps: number): void {
  const random = seededRandom(seed);
  const vector = (length: number) => Array.from({ length }, () => 2 * random() - 1);
  const { graph, root } = randomGraph(random, variables, steps);
  const twins = Array.from({ length: 1 + (seed % 4) }, root);
  const [objective, ...rows] = twins.map(({ node }) => node);
  const functions = new Functions(graph, variables, objective, rows);
  const zeros = rows.map(() => 0);

  for (const parameters of [vector(2), vector(2)]) {
    const data = { start: vector(variables), rowLower: zeros, rowUpper: zeros, parameters };
    const problem = functions.problem(data, true);
    const expectClose = (what: string, actual: number[], expected: number[], tolerance: number) =>
      expect(relativeError(actual, expected), `${what}, seed ${seed}`).toBeLessThan(tolerance);
    const exact = (point: number[]) => twins.map((twin) => twin.at(point, parameters));

    for (const x of [vector(variables), vector(variables)]) {
      const { values, gradients } = denseValues(problem, x);
      const whole = values.map((value, i) => value - (problem.rowLower?.[i - 1] ?? 0));
      expectClose('values', whole, exact(x), 1e-11);
      const alone = twins.map(({ node }) =>
        valueAt(
          graph,
          node,
          (j) => x[j],
          (k) => parameters[k],
        ),
      );
      expectClose('values of single nodes', alone, exact(x), 1e-11);
      const byVariable = x.flatMap((_, j) => gradients.map((gradient) => gradient[j]));
      expectClose('gradients', byVariable, differences(exact, x).flat(), 1e-6);

      const weights = vector(twins.length);
      const lagrangianGradient = (point: number[]) => {
        const all = denseValues(problem, point).gradients;
        return x.map((_, j) => weights.reduce((sum, weight, i) => sum + weight * all[i][j], 0));
      };
      const hessian = denseHessian(problem, x, weights);
      expectClose('Hessian', hessian.flat(), differences(lagrangianGradient, x).flat(), 1e-6);

      const v = vector(variables);
      const product = new Float64Array(variables);
      problem.multiplyHessian(Float64Array.from(x), weights[0], weights.slice(1), v, product);
      const expected = hessian.map((row) => row.reduce((sum, entry, j) => sum + entry * v[j], 0));
      expectClose('product', [...product], expected, 1e-11);
    }
  }
}

describe('derivatives of random graphs agree with differences', () => {
  it('with a few variables', () => {
    for (let seed = 0; seed < 300; seed++)
      checkRandomProblem(seed, 1 + (seed % 5), 3 + (seed % 23));
  });

  it('with long sums that many nodes share', () => {
    for (let seed = 0; seed < 16; seed++) checkRandomProblem(seed, 60, 120);
  });
});
