import type { Problem } from '@superbasic/sqp';
import type { Graph, Node } from './graph/graph.js';

/** In place of a node: the function is zero. */
export const NONE = -1;

/**
 * A `Problem` whose functions are nodes of a graph. The objective is constant + cost'x + the node
 * `objective`, and row i is (linear x)_i + the node `rows[i]`. Zeros in `linear` are dropped.
 */
export interface Statement
  extends Omit<Problem, 'objectiveVariables' | 'jacobian' | 'evaluate' | 'hessian'> {
  readonly objective: Node;
  readonly rows: ArrayLike<Node>;
  readonly rowLower: ArrayLike<number>;
  readonly rowUpper: ArrayLike<number>;
}

/**
 * Gives the problem exact sparse derivatives. Linear terms move to `cost` and `linear`, and a row's
 * constant term to its bounds. With `hessian` false, nothing is spent on second derivatives.
 */
export function compile(_graph: Graph, _statement: Statement, _hessian = true): Problem {
  throw new Error('Compiling a graph is not available yet.');
}
