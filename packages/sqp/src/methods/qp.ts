import {
  ActiveSetSolver,
  type Controls,
  chooseAlgorithms,
  type HessianOperator,
  type Iterate,
  KktSolver,
  type Monitor,
  markBasis,
  type Outcome,
  type SlackProblem,
} from '@superbasic/qp/internal';
import type { CscMatrix } from '@superbasic/sparse-la';
import type { Context } from '../problem/context.js';
import { Halt } from '../problem/oracle.js';

/** What a full log shows of the last QP. */
export interface QpStatistics {
  readonly superbasics: number;
  readonly factorNonzeros: number;
  readonly basisSwaps: number;
  readonly reducedHessianCondition: number;
}

/** A QP with the method that solves it, held to the run's limits. */
export class Qp {
  readonly problem: SlackProblem;
  readonly iterate: Iterate;
  readonly controls: Controls;
  /** The method of the last solve. Each is made at its first use. */
  private solver: ActiveSetSolver | KktSolver | undefined = undefined;
  private kkt: KktSolver | undefined = undefined;
  private activeSet: ActiveSetSolver | undefined = undefined;

  /** The QP has the pattern of `matrix`, and values of its own. */
  constructor(
    private readonly context: Context,
    matrix: CscMatrix,
    hessian: HessianOperator | undefined,
    private readonly monitor: Monitor | undefined,
  ) {
    const { settings, oracle } = context;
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
      signal: context.run.signal,
      warm: false,
      curvature: 'convexify',
      firstShift: 1e-8,
      softIterationLimit: Infinity,
      newSuperbasicsLimit: Infinity,
    };
  }

  get firstFeasible(): Float64Array | undefined {
    return this.solver instanceof ActiveSetSolver ? this.solver.firstFeasible : undefined;
  }

  get statistics(): QpStatistics {
    const { solver } = this;
    if (solver instanceof ActiveSetSolver) return solver;
    const { superbasics = 0, factorNonzeros = 0 } = solver ?? {};
    return { superbasics, factorNonzeros, basisSwaps: 0, reducedHessianCondition: 0 };
  }

  /** Makes exactly m of the states basic, as they already are after the active-set method. */
  completeBasis(): void {
    if (!(this.solver instanceof ActiveSetSolver)) markBasis(this.problem, this.iterate);
  }

  private newActiveSet(): ActiveSetSolver {
    const { settings, run, structure } = this.context;
    const solver = new ActiveSetSolver(this.problem, this.iterate, settings, this.monitor);
    if (this.problem.matrix.rows === structure.m) {
      solver.crashHints = run.crashHints;
      solver.nonlinearRows = structure.isNonlinearRow;
    }
    return solver;
  }

  /** Solves from the iterate as it stands. A limit of the whole run halts it. */
  solve(): Outcome {
    const { problem, iterate, monitor } = this;
    if (!this.solver && chooseAlgorithms(problem, this.context.settings, 'subproblem')[0] === 'kkt')
      this.kkt = new KktSolver(problem, iterate, monitor);
    const outcome = this.kkt && this.solveBy(this.kkt);
    if (outcome && outcome.ending !== 'numerical-failure') return outcome;
    if (outcome) this.completeBasis();
    this.activeSet ??= this.newActiveSet();
    return this.solveBy(this.activeSet);
  }

  private solveBy(solver: ActiveSetSolver | KktSolver): Outcome {
    this.solver = solver;
    const { controls, iterate } = this;
    const { oracle, settings } = this.context;
    const allowed = settings.minorIterationLimit - oracle.minorIterations;
    // A guard against cycling, far above what a sound solve needs.
    controls.iterationLimit = Math.min(allowed, 1000 + 50 * iterate.x.length);
    const outcome = solver.solve(controls);
    controls.warm = true;
    oracle.minorIterations += outcome.iterations;
    if (solver instanceof ActiveSetSolver) oracle.degenerateSteps += solver.degenerateSteps;
    const { ending } = outcome;
    if (ending === 'time-limit' || ending === 'stopped' || ending === 'superbasics-limit')
      throw new Halt(ending);
    if (ending === 'iteration-limit' && outcome.iterations >= allowed)
      throw new Halt('minor-iteration-limit');
    return outcome;
  }
}
