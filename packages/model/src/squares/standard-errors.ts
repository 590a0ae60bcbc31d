import { activeRows, boundHolds, Residuals, uncertaintyOf } from '@superbasic/fit/internal';
import { InputError } from '@superbasic/sparse-la';
import type { Problem, Result } from '@superbasic/sqp';
import type { Node } from '../graph/graph.js';
import { NodeList } from './node-list.js';
import type { Squares } from './squares.js';

/** Returns a function that gives a node's standard error, from its gradient and the covariance. */
export function standardErrorsOf(
  squares: Squares | undefined,
  problem: Problem,
  result: Result,
  parameters: readonly number[],
  rowOf: (index: number) => Node,
): (node: Node) => number {
  const refuse = (why: string) => new InputError('the solution', `has no standard errors: ${why}`);
  if (!squares) throw refuse('the model does not minimise a sum of squares');
  if (result.status !== 'optimal') throw refuse(`its status is ${result.status}`);
  const { x } = result;
  const jacobianOf = (nodes: Node[]) =>
    new Residuals(
      new NodeList(squares.graph, x.length, nodes).functionAt(x, parameters),
    ).jacobianAt(x);
  const residuals = squares.residuals(problem, x, parameters);
  const active = activeRows(result).map(rowOf);
  const { covariance } = uncertaintyOf(residuals.jacobianAt(x), residuals.counted(x), {
    bounds: boundHolds(result, residuals.lower, residuals.upper),
    constraints: active.length > 0 ? jacobianOf(active) : undefined,
  });
  if (covariance.length === 0) throw refuse(`${x.length} variables are too many for a covariance`);

  return (node) => {
    const { columnStart, values } = jacobianOf([node]);
    const slopes = [...x.keys()]
      .filter((j) => columnStart[j] < columnStart[j + 1] && values[columnStart[j]] !== 0)
      .map((j) => ({ j, slope: values[columnStart[j]] }));
    let variance = 0;
    for (const a of slopes)
      for (const b of slopes) variance += a.slope * covariance[a.j][b.j] * b.slope;
    return Math.sqrt(Math.max(0, variance));
  };
}
