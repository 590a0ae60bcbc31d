import { KktSolver } from '../kkt/kkt-solver.js';
import type { MethodSettings } from '../method-options.js';
import type { Monitor } from '../monitor.js';
import { blankIterate, type Iterate, type SlackProblem } from '../slack-problem.js';
import type { DualSimplex } from './dual-simplex.js';

/** A typical interior-point solve takes this many iterations. */
const ITERATIONS = 30;
/** The work of one, per entry of A, per variable, and per flop and entry of its factor. */
const WORK_PER_ENTRY = 100;
const WORK_PER_VARIABLE = 600;
const WORK_PER_FLOP = 0.015;
const WORK_PER_FACTOR_ENTRY = 5;
/** Each of k rows to mend takes about √(k PIVOT_GROWTH) pivots, or this least number. */
const PIVOT_GROWTH = 0.08;
const LEAST_PIVOTS = 4;
/** However near the end the simplex method looks, it should take this share more iterations. */
const SHARE_LEFT = 0.2;
/** Its pace is measured over at least this many. */
const WINDOW = 50;

export interface Challenger {
  readonly solver: KktSolver;
  readonly iterate: Iterate;
}

/**
 * Decides when the interior-point method should take over from the simplex method. Its cost can be
 * told from the pattern of A, but that of the simplex method only from how it has gone so far.
 */
export class InteriorRival {
  /** The expected work of an interior-point solve. It leaves out the factor until that is analysed. */
  private cost: number;
  private challenger: Challenger | undefined = undefined;
  private lastIterations = 0;
  private lastWork = 0;

  constructor(
    private readonly problem: SlackProblem,
    private readonly settings: MethodSettings,
    private readonly monitor: Monitor | undefined,
  ) {
    const perIteration =
      WORK_PER_ENTRY * problem.matrix.values.length + WORK_PER_VARIABLE * problem.lower.length;
    this.cost = settings.qpMethod === 'active-set' ? Infinity : ITERATIONS * perIteration;
  }

  /** To be called as the simplex method goes on. Gives a solver when its time has come, once. */
  challenge(simplex: DualSimplex): Challenger | undefined {
    const { iterations, work } = simplex;
    const { problem, settings } = this;
    const demanded = settings.qpMethod === 'interior';
    if (!demanded && iterations < this.lastIterations + WINDOW) return undefined;
    const pace = (work - this.lastWork) / (iterations - this.lastIterations);
    // A pivot mends one row and upsets others, and the more so where many are out of bounds.
    const { rowsToMend } = simplex;
    const pivotsPerRow = Math.max(LEAST_PIVOTS, Math.sqrt(PIVOT_GROWTH * rowsToMend));
    const iterationsLeft = Math.max(pivotsPerRow * rowsToMend, SHARE_LEFT * iterations);
    const workLeft = demanded ? Number.MAX_VALUE : pace * iterationsLeft;
    this.lastIterations = iterations;
    this.lastWork = work;
    if (workLeft < this.cost) return undefined;
    if (!this.challenger) {
      const iterate = blankIterate(problem);
      this.challenger = {
        iterate,
        solver: new KktSolver(problem, iterate, this.monitor),
      };
      const { predictedFlops, predictedEntries } = this.challenger.solver;
      this.cost +=
        ITERATIONS * (WORK_PER_FLOP * predictedFlops + WORK_PER_FACTOR_ENTRY * predictedEntries);
      if (workLeft < this.cost) return undefined;
    }
    this.cost = Infinity;
    return this.challenger;
  }
}
