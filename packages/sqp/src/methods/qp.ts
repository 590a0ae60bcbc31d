import {
  type ActiveSetSolver,
  type Algorithm,
  type Controls,
  chooseAlgorithms,
  DensePrimalSolver,
  type HessianOperator,
  type Iterate,
  KktSolver,
  type Monitor,
  markBasis,
  type Outcome,
  type SlackProblem,
} from '@superbasic/qp/internal';
import type { CscMatrix } from '@superbasic/sparse-la';
import { bytes, copyOf, reals, withValues } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import { Halt } from '../problem/oracle.js';

/** What a full log shows of the last QP. */
export interface QpStatistics {
  readonly superbasics: number;
  readonly factorNonzeros: number;
  readonly basisSwaps: number;
  readonly reducedHessianCondition: number;
}

type Solver = ActiveSetSolver | DensePrimalSolver | KktSolver;

/** A QP with the method that solves it, held to the run's limits. */
export class Qp {
  readonly problem: SlackProblem;
  readonly iterate: Iterate;
  readonly controls: Controls;
  /** The algorithms to try in turn, and their solvers. Each is made at its first use. */
  private readonly algorithms: Algorithm[];
  private readonly solvers: Solver[] = [];
  /** That of the last solve. */
  private solver: Solver | undefined = undefined;

  /** The QP has the pattern of `matrix`, and values of its own. */
  constructor(
    private readonly context: Context,
    matrix: CscMatrix,
    hessian: HessianOperator | undefined,
    private readonly monitor: Monitor | undefined,
  ) {
    const { settings, oracle } = context;
    const { rows, columns } = matrix;
    const size = rows + columns;
    this.problem = {
      matrix: withValues(matrix, copyOf(matrix.values)),
      cost: reals(columns),
      lower: reals(size),
      upper: reals(size),
      penalty: reals(size).fill(Infinity),
      hessian,
      shift: 0,
      analyses: context.structure.analyses,
    };
    this.iterate = {
      x: reals(size),
      states: bytes(size),
      reducedCosts: reals(size),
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
    this.algorithms = chooseAlgorithms(
      this.problem,
      settings,
      context.activeSet ? 'subproblem' : 'dense-subproblem',
    );
  }

  get statistics(): QpStatistics {
    const { solver } = this;
    if (solver && !(solver instanceof KktSolver)) return solver;
    const { superbasics = 0, factorNonzeros = 0 } = solver ?? {};
    return { superbasics, factorNonzeros, basisSwaps: 0, reducedHessianCondition: 0 };
  }

  /** Makes exactly m of the states basic, as they already are after an active-set method. */
  completeBasis(): void {
    if (!this.solver || this.solver instanceof KktSolver) markBasis(this.problem, this.iterate);
  }

  /** Solves from the iterate as it stands. A limit of the whole run halts it. */
  solve(): Outcome {
    const { algorithms, solvers } = this;
    for (let k = 0; ; k++) {
      if (k === solvers.length) solvers.push(this.newSolver(algorithms[k]));
      const outcome = this.solveBy(solvers[k]);
      const cycles = outcome.ending === 'iteration-limit' && algorithms[k] === 'dense-primal';
      const hasFailed = cycles || outcome.ending === 'numerical-failure';
      if (!hasFailed || k + 1 === algorithms.length) return outcome;
      this.completeBasis();
    }
  }

  private newSolver(algorithm: Algorithm): Solver {
    const { problem, iterate, monitor } = this;
    const { settings, run, structure, activeSet } = this.context;
    if (algorithm === 'kkt') return new KktSolver(problem, iterate, monitor);
    if (algorithm === 'dense-primal' || !activeSet)
      return new DensePrimalSolver(problem, iterate, settings, monitor);
    const solver = new activeSet(problem, iterate, settings, monitor);
    if (problem.matrix.rows === structure.m) {
      solver.crashHints = run.crashHints;
      solver.nonlinearRows = structure.isNonlinearRow;
    }
    return solver;
  }

  private solveBy(solver: Solver): Outcome {
    this.solver = solver;
    const { controls, iterate } = this;
    const { oracle, settings } = this.context;
    const allowed = settings.minorIterationLimit - oracle.minorIterations;
    // A guard against cycling, far above what a sound solve needs.
    controls.iterationLimit = Math.min(allowed, 1000 + 50 * iterate.x.length);
    const outcome = solver.solve(controls);
    controls.warm = true;
    oracle.minorIterations += outcome.iterations;
    if (!(solver instanceof KktSolver)) oracle.degenerateSteps += solver.degenerateSteps;
    const { ending } = outcome;
    if (ending === 'time-limit' || ending === 'stopped' || ending === 'superbasics-limit')
      throw new Halt(ending);
    if (ending === 'iteration-limit' && outcome.iterations >= allowed)
      throw new Halt('minor-iteration-limit');
    return outcome;
  }
}
