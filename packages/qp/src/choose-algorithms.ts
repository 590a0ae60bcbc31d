import type { MethodSettings } from './method-options.js';
import type { HessianParts, SlackProblem } from './slack-problem.js';

/** With fewer variables than this, the active-set method ends before a KKT factor pays. */
const FEWEST_VARIABLES = 100;
/** Up to this many entries, a dense tableau is quicker than sparse factors. */
const LARGEST_TABLEAU = 4000;
/** Presolve pays sooner. */
const LARGEST_UNPRESOLVED = 500;
/** Past this many curved variables or rows, its dense factor or its count of steps is too great. */
const MOST_CURVED = 1000;
const MOST_ROWS = 2000;
/** The factorisations in a typical solve, and their flops in the time of an active-set operation. */
const FACTORIZATIONS = 15;
const FLOPS_PER_OPERATION = 50;

export type Algorithm = 'dense-primal' | 'dense-dual' | 'dual-simplex' | 'kkt' | 'active-set';

/**
 * - `cold` or `warm`: a problem by itself, from nothing or from an earlier answer.
 * - `subproblem`: one of a sequence, whose bounds may be elastic and whose Hessian may be shifted.
 * - `dense-subproblem`: the same, for a caller that does without the sparse active-set method.
 * - `logged`: every iteration is to be a change of basis on the whole problem.
 */
export type Use = 'cold' | 'warm' | 'subproblem' | 'dense-subproblem' | 'logged';

/** The algorithms to try, in turn. This is the one place where they are chosen. */
export function chooseAlgorithms(
  problem: SlackProblem,
  settings: MethodSettings,
  use: Use,
): Algorithm[] {
  const { hessian } = problem;
  const { qpMethod, searchDirection } = settings;
  if (use === 'dense-subproblem') return withoutBasis(problem, settings);
  const algorithms: Algorithm[] = [];
  const isPlain = use !== 'logged' && qpMethod === 'auto' && searchDirection === 'cholesky';
  if (use === 'cold' && qpMethod === 'auto' && hessian && hasDenseRows(problem))
    algorithms.push('dense-dual');
  if (isPlain && isSmall(problem, use)) algorithms.push('dense-primal');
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

function withoutBasis({ matrix, hessian }: SlackProblem, settings: MethodSettings): Algorithm[] {
  const isFew = matrix.columns < FEWEST_VARIABLES && settings.qpMethod !== 'interior';
  if (isFew || (hessian && !hessian.parts)) return ['dense-primal'];
  return matrix.columns > MOST_CURVED ? ['kkt'] : ['kkt', 'dense-primal'];
}

function isSmall({ matrix: { rows, columns }, hessian }: SlackProblem, use: Use): boolean {
  const most = use === 'cold' && !hessian ? LARGEST_UNPRESOLVED : LARGEST_TABLEAU;
  return columns < FEWEST_VARIABLES && rows * columns <= most;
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
