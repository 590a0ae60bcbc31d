import { ActiveSetSolver } from '../active/solver.js';
import { chooseAlgorithms, isFactorTooDear } from '../choose-algorithms.js';
import { DenseDualSolver } from '../dense/dense-dual.js';
import { DensePrimalSolver } from '../dense/dense-primal.js';
import { LinearSolver } from '../dual/linear-solver.js';
import { Crossover } from '../kkt/crossover.js';
import { KktSolver } from '../kkt/kkt-solver.js';
import type { Monitor } from '../monitor.js';
import type { QpSettings } from '../options.js';
import type { SlackSolver } from '../slack-problem.js';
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
  /** A time on the clock of `performance.now()`. */
  readonly deadline: number;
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
  { warm, keepsBasis, crashHints, deadline }: Guidance,
): Generator<Method> {
  const { iterate } = problem;
  if (problem.hessian) problem.hessian.deadline = deadline;
  const isConvex = () => problem.hessian?.isConvex() ?? true;
  const activeSet = () =>
    Object.assign(new ActiveSetSolver(problem, iterate, settings, monitor), { crashHints });
  const use = keepsBasis ? 'logged' : warm ? 'warm' : 'cold';
  for (const algorithm of chooseAlgorithms(problem, settings, use)) {
    if (algorithm === 'dense-primal')
      yield new DensePrimalSolver(problem, iterate, settings, monitor);
    else if (algorithm === 'dense-dual') yield new DenseDualSolver(problem, iterate, monitor);
    else if (algorithm === 'dual-simplex')
      yield new LinearSolver(problem, iterate, settings, monitor);
    else if (algorithm === 'active-set') yield activeSet();
    else {
      const kkt = new KktSolver(problem, iterate, monitor, deadline);
      if (settings.qpMethod === 'auto' && isFactorTooDear(problem, kkt.predictedFlops)) continue;
      yield new Crossover(problem, iterate, kkt, activeSet, isConvex);
    }
  }
}
