import { ActiveSetSolver } from '../active/solver.js';
import type { MethodSettings } from '../method-options.js';
import type { Monitor } from '../monitor.js';
import { presolve } from '../presolve/presolve.js';
import type { Controls, Iterate, Outcome, SlackProblem, SlackSolver } from '../slack-problem.js';
import { DualSimplex } from './dual-simplex.js';

/**
 * The route for an LP with rigid bounds: presolve, the dual simplex method, and postsolve. The
 * primal method then confirms or mends that basis on the whole problem, and its answer stands.
 */
export class LinearSolver implements SlackSolver {
  private readonly primal: ActiveSetSolver;
  private readonly monitor: Monitor | undefined;
  /** Of the stages of this solve that have ended. */
  private iterations = 0;
  /** What presolve has taken out of the objective of the stage in hand. */
  private constant = 0;
  private stopped = false;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    private readonly settings: MethodSettings,
    monitor?: Monitor,
  ) {
    this.monitor = monitor && {
      ...monitor,
      iteration: (record) => {
        record.iteration += this.iterations;
        record.objective += this.constant;
        return monitor.iteration?.(record);
      },
    };
    this.primal = new ActiveSetSolver(problem, iterate, settings, this.monitor);
  }

  solve(controls: Controls): Outcome {
    this.iterations = 0;
    this.stopped = false;
    if (controls.warm)
      this.run(new DualSimplex(this.problem, this.iterate, this.settings, this.monitor), controls);
    else this.solveReduced(controls);
    const outcome = this.run(this.primal, { ...controls, warm: true });
    if (this.stopped && outcome.ending === 'iteration-limit') outcome.ending = 'stopped';
    return { ...outcome, iterations: this.iterations };
  }

  private solveReduced(controls: Controls): void {
    const { settings, monitor } = this;
    const { problem, constant, postsolve } = presolve(this.problem);
    const size = problem.lower.length;
    const iterate = {
      x: new Float64Array(size),
      states: new Uint8Array(size),
      reducedCosts: new Float64Array(size),
    };
    this.constant = constant;
    const dual = new DualSimplex(problem, iterate, settings, monitor);
    if (this.run(dual, controls).ending === 'optimal' && !dual.isDualFeasible()) {
      this.run(new ActiveSetSolver(problem, iterate, settings, monitor), {
        ...controls,
        warm: true,
      });
    }
    this.constant = 0;
    postsolve(iterate, this.iterate);
  }

  private run(solver: SlackSolver, controls: Controls): Outcome {
    const iterationLimit = this.stopped ? 0 : controls.iterationLimit - this.iterations;
    const outcome = solver.solve({ ...controls, iterationLimit });
    this.iterations += outcome.iterations;
    this.stopped ||= outcome.ending === 'stopped';
    return outcome;
  }
}
