import { ActiveSetSolver } from '../active/solver.js';
import { DenseDualSolver, hasDenseRows } from '../dense/dense-dual.js';
import { LinearSolver } from '../dual/linear-solver.js';
import { Crossover } from '../kkt/crossover.js';
import type { Monitor } from '../monitor.js';
import type { QpSettings } from '../options.js';
import type { SlackSolver } from '../slack-problem.js';
import { kktSolverIfFaster } from './choose-method.js';
import type { ScaledProblem } from './scaled-problem.js';

/** A method that `solveQp` may try. */
export interface Method extends SlackSolver {
  /** Its last `optimal` may be a saddle point. */
  readonly unprovenMinimum?: boolean;
}

/** What a caller knows that bears on the choice of method. */
export interface Guidance {
  /** The iterate's states are worth starting from. */
  warm: boolean;
  /** Every iteration is to be a change of basis on the whole problem, as a full log shows them. */
  readonly keepsBasis?: boolean;
  readonly crashHints?: Uint8Array;
}

/**
 * The methods to try, in turn, until one gives an answer that passes its check. Each is made only
 * if it is needed, and starts from the iterate that the one before has left.
 */
export function* route(
  problem: ScaledProblem,
  settings: QpSettings,
  monitor: Monitor | undefined,
  { warm, keepsBasis, crashHints }: Guidance,
): Generator<Method> {
  const { iterate } = problem;
  const isConvex = () => problem.hessian?.isConvex() ?? true;
  const activeSet = () =>
    Object.assign(new ActiveSetSolver(problem, iterate, settings, monitor), { crashHints });
  if (keepsBasis) return yield activeSet();
  if (settings.qpMethod === 'auto' && !warm && problem.hessian && hasDenseRows(problem)) {
    yield new DenseDualSolver(problem, iterate, monitor);
  }
  if (!problem.hessian) yield new LinearSolver(problem, iterate, settings, monitor);
  const kkt = kktSolverIfFaster(problem, iterate, settings, monitor);
  if (kkt) yield new Crossover(problem, iterate, kkt, activeSet, isConvex);
  yield activeSet();
}
