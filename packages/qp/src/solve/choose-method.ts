import { KktSolver } from '../kkt/kkt-solver.js';
import type { MethodSettings } from '../method-options.js';
import type { Monitor } from '../monitor.js';
import type { HessianParts, Iterate, SlackProblem } from '../slack-problem.js';

/** With fewer variables than this, the active-set method ends before a KKT factor pays. */
const FEWEST_VARIABLES = 250;
/** Past this many curved variables or rows, its dense factor or its count of steps is too great. */
const MOST_CURVED = 1000;
const MOST_ROWS = 2000;
/** The factorisations in a typical solve, and their flops in the time of an active-set operation. */
const FACTORIZATIONS = 15;
const FLOPS_PER_OPERATION = 50;

/** The method that the settings name, or else the one that suits the problem's shape. */
export function chooseMethod(
  { matrix, hessian }: SlackProblem,
  { qpMethod }: Pick<MethodSettings, 'qpMethod'>,
): 'active-set' | 'interior' {
  if (hessian && !hessian.parts) return 'active-set';
  if (qpMethod !== 'auto') return qpMethod;
  if (!hessian?.parts || matrix.columns < FEWEST_VARIABLES) return 'active-set';
  // Only variables with curvature add degrees of freedom. With few, the problem is much like an LP.
  const curved = countCurved(hessian.parts);
  const isLarge = curved > MOST_CURVED || matrix.rows > MOST_ROWS;
  return isLarge || 2 * curved > matrix.columns ? 'interior' : 'active-set';
}

/** A KKT solver, if the shape and the predicted cost of its factor both favour one. */
export function kktSolverIfFaster(
  problem: SlackProblem,
  iterate: Iterate,
  settings: MethodSettings,
  monitor: Monitor | undefined,
): KktSolver | undefined {
  if (chooseMethod(problem, settings) === 'active-set') return undefined;
  const solver = new KktSolver(problem, iterate, monitor);
  const tooDear =
    FACTORIZATIONS * solver.predictedFlops > FLOPS_PER_OPERATION * activeSetWork(problem);
  return settings.qpMethod === 'auto' && tooDear ? undefined : solver;
}

function countCurved({ sparse: { columns, columnStart } }: HessianParts): number {
  let count = 0;
  for (let j = 0; j < columns; j++) if (columnStart[j + 1] > columnStart[j]) count++;
  return count;
}

/** The active-set method takes about a step for each variable, and each step visits the data. */
function activeSetWork({ matrix, hessian }: SlackProblem): number {
  const { rows: m, columns: n } = matrix;
  return n * (n + m + matrix.columnStart[n] + (hessian?.parts?.sparse.columnStart[n] ?? 0));
}
