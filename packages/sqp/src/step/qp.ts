import {
  ActiveSetSolver,
  type Controls,
  type HessianOperator,
  type Iterate,
  type Monitor,
  type Outcome,
  type SlackProblem,
} from '@superbasic/qp/internal';
import type { CscMatrix } from '@superbasic/sparse-la';
import type { Context } from '../context.js';
import { Halt } from '../functions/oracle.js';

/** A QP with the method that solves it, held to the run's limits. */
export class Qp {
  readonly problem: SlackProblem;
  readonly iterate: Iterate;
  readonly controls: Controls;
  readonly solver: ActiveSetSolver;

  /** The QP has the pattern of `matrix`, and values of its own. */
  constructor(
    private readonly context: Context,
    matrix: CscMatrix,
    hessian: HessianOperator | undefined,
    monitor: Monitor | undefined,
  ) {
    const { settings, oracle, run, structure } = context;
    const { rows, columns, columnStart, rowIndex } = matrix;
    const size = rows + columns;
    this.problem = {
      matrix: { rows, columns, columnStart, rowIndex, values: matrix.values.slice() },
      cost: new Float64Array(columns),
      lower: new Float64Array(size),
      upper: new Float64Array(size),
      penalty: new Float64Array(size).fill(Infinity),
      hessian,
      shift: 0,
    };
    this.iterate = {
      x: new Float64Array(size),
      states: new Uint8Array(size),
      reducedCosts: new Float64Array(size),
    };
    this.controls = {
      feasibilityTolerance:
        1e-3 * Math.min(settings.minorFeasibilityTolerance, settings.feasibilityTolerance),
      optimalityTolerance: settings.minorOptimalityTolerance,
      iterationLimit: Infinity,
      deadline: oracle.deadline,
      warm: false,
      curvature: 'convexify',
      firstShift: 1e-8,
      softIterationLimit: Infinity,
      newSuperbasicsLimit: Infinity,
    };
    this.solver = new ActiveSetSolver(this.problem, this.iterate, settings, monitor);
    if (rows === structure.m) {
      this.solver.crashHints = run.crashHints;
      this.solver.nonlinearRows = structure.isNonlinearRow;
    }
  }

  /** Solves from the iterate as it stands. A limit of the whole run halts it. */
  solve(): Outcome {
    const { controls, iterate } = this;
    const { oracle, settings } = this.context;
    const allowed = settings.minorIterationLimit - oracle.minorIterations;
    // A guard against cycling, far above what a sound solve needs.
    controls.iterationLimit = Math.min(allowed, 1000 + 50 * iterate.x.length);
    const outcome = this.solver.solve(controls);
    controls.warm = true;
    oracle.minorIterations += outcome.iterations;
    oracle.degenerateSteps += this.solver.degenerateSteps;
    const { ending } = outcome;
    if (ending === 'time-limit' || ending === 'stopped' || ending === 'superbasics-limit')
      throw new Halt(ending);
    if (ending === 'iteration-limit' && outcome.iterations >= allowed)
      throw new Halt('minor-iteration-limit');
    return outcome;
  }
}
