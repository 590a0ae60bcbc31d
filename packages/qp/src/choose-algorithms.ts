import type { MethodSettings } from './method-options.js';
import type { HessianParts, SlackProblem } from './slack-problem.js';

/** With fewer variables than this, the active-set method ends before a KKT factor pays. */
const FEWEST_VARIABLES = 100;
/** Past this many curved variables or rows, its dense factor or its count of steps is too great. */
const MOST_CURVED = 1000;
const MOST_ROWS = 2000;
/** The factorisations in a typical solve, and their flops in the time of an active-set operation. */
const FACTORIZATIONS = 15;
const FLOPS_PER_OPERATION = 50;

export type Algorithm = 'dense-dual' | 'dual-simplex' | 'kkt' | 'active-set';

/**
 * - `cold` or `warm`: a problem by itself, from nothing or from an earlier answer.
 * - `subproblem`: one of a sequence, whose bounds may be elastic and whose Hessian may be shifted.
 * - `logged`: every iteration is to be a change of basis on the whole problem.
 */
export type Use = 'cold' | 'warm' | 'subproblem' | 'logged';

/** The algorithms to try, in turn. This is the one place where they are chosen. */
export function chooseAlgorithms(
  problem: SlackProblem,
  { qpMethod }: Pick<MethodSettings, 'qpMethod'>,
  use: Use,
): Algorithm[] {
  const { hessian } = problem;
  const algorithms: Algorithm[] = [];
  if (use === 'cold' && qpMethod === 'auto' && hessian && hasDenseRows(problem))
    algorithms.push('dense-dual');
  if ((use === 'cold' || use === 'warm') && !hessian) algorithms.push('dual-simplex');
  const suitsKkt = qpMethod === 'auto' ? isTooLargeForBasis(problem, use) : qpMethod === 'interior';
  if (use !== 'logged' && suitsKkt && (!hessian || hessian.parts)) algorithms.push('kkt');
  algorithms.push('active-set');
  return algorithms;
}

/** Whether the analysis of a KKT factor predicts more work than the active-set method would do. */
export function isFactorTooDear(
  { matrix, hessian }: SlackProblem,
  predictedFlops: number,
): boolean {
  const { rows: m, columns: n } = matrix;
  // That method takes about a step for each variable, and each step visits the data.
  const work = n * (n + m + matrix.columnStart[n] + (hessian?.parts?.sparse.columnStart[n] ?? 0));
  return FACTORIZATIONS * predictedFlops > FLOPS_PER_OPERATION * work;
}

function isTooLargeForBasis({ matrix, hessian }: SlackProblem, use: Use): boolean {
  if (matrix.columns < FEWEST_VARIABLES) return false;
  if (use === 'subproblem') return true;
  if (!hessian?.parts) return false;
  // Only variables with curvature add degrees of freedom. With few, the problem is much like an LP.
  const curved = countCurved(hessian.parts);
  return curved > MOST_CURVED || matrix.rows > MOST_ROWS || 2 * curved > matrix.columns;
}

/** Whether the rows are so many and so dense that dense factors are the size of the problem. */
function hasDenseRows({ matrix: { rows, columns, values } }: SlackProblem): boolean {
  return 4 * rows >= columns && 4 * values.length >= rows * columns;
}

function countCurved({ sparse: { columns, columnStart } }: HessianParts): number {
  let count = 0;
  for (let j = 0; j < columns; j++) if (columnStart[j + 1] > columnStart[j]) count++;
  return count;
}
