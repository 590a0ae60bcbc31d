import { ActiveSetSolver } from '../active/solver.js';
import { largest } from '../kkt/vectors.js';
import type { MethodSettings } from '../method-options.js';
import type { Monitor } from '../monitor.js';
import { presolve } from '../presolve/presolve.js';
import {
  blankIterate,
  type Controls,
  type Ending,
  type Iterate,
  type Outcome,
  type SlackProblem,
  type SlackSolver,
} from '../slack-problem.js';
import { DualSimplex } from './dual-simplex.js';
import { type Challenger, InteriorRival } from './interior-rival.js';
import { pushToVertex } from './push-to-vertex.js';

/** An interior-point solve that takes longer than this is not going to pay. */
const MOST_INTERIOR_ITERATIONS = 100;
/** A multiplier past this, on a scaled problem, suggests that presolve has pivoted on a stray entry. */
const SOUND_MULTIPLIER = 1e6;

/**
 * The route for an LP with rigid bounds: presolve, the dual simplex method, and postsolve. If the
 * simplex method proves dear, the interior-point method takes over. An optimum goes straight to the
 * caller's check. Any other ending, and any warm solve, is for the primal method to confirm or mend.
 */
export class LinearSolver implements SlackSolver {
  private primal: ActiveSetSolver | undefined = undefined;
  private readonly monitor: Monitor | undefined;
  /** Of the stages of this solve that have ended. */
  private iterations = 0;
  private reported = 0;
  /** What presolve has taken out of the objective of the stage in hand. */
  private constant = 0;
  private stopped = false;
  private lastEnding: Ending | undefined = undefined;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    private readonly settings: MethodSettings,
    monitor?: Monitor,
  ) {
    this.monitor = monitor && {
      ...monitor,
      iteration: (record) => {
        record.iteration = ++this.reported;
        record.objective += this.constant;
        return monitor.iteration?.(record);
      },
    };
  }

  solve(controls: Controls): Outcome {
    const { problem, iterate, settings, monitor } = this;
    this.iterations = this.reported = 0;
    this.stopped = false;
    if (controls.warm) this.run(new DualSimplex(problem, iterate, settings, monitor), controls);
    else {
      const presolved = presolve(problem, controls.deadline);
      this.constant = presolved.constant;
      presolved.postsolve(this.solveReduced(presolved.problem, controls), iterate);
      this.constant = 0;
      if (this.lastEnding === 'optimal' && largest(iterate.reducedCosts) < SOUND_MULTIPLIER)
        return { ending: 'optimal', iterations: this.iterations };
    }
    this.primal ??= new ActiveSetSolver(problem, iterate, settings, monitor);
    const outcome = this.run(this.primal, { ...controls, warm: true });
    if (this.stopped && outcome.ending === 'iteration-limit') outcome.ending = 'stopped';
    return { ...outcome, iterations: this.iterations };
  }

  private solveReduced(problem: SlackProblem, controls: Controls): Iterate {
    const { settings, monitor } = this;
    const iterate = blankIterate(problem);
    const dual = new DualSimplex(problem, iterate, settings, monitor);
    const rival = new InteriorRival(problem, settings, monitor);
    const dualControls = { ...controls };
    dual.start(dualControls);
    let ending: Ending | undefined;
    while (!ending) {
      const challenger = rival.challenge(dual);
      if (challenger && this.finishFromInside(problem, challenger, controls, dual.iterations)) {
        return challenger.iterate;
      }
      dualControls.iterationLimit = controls.iterationLimit - this.iterations;
      ending = dual.advance();
    }
    dual.finish();
    this.count({ ending, iterations: dual.iterations });
    if (ending === 'optimal' && !dual.isDualFeasible()) this.polish(problem, iterate, controls);
    return iterate;
  }

  /** Returns false if the simplex method, paused after `spent` iterations, has to go on. */
  private finishFromInside(
    problem: SlackProblem,
    { solver, iterate }: Challenger,
    controls: Controls,
    spent: number,
  ): boolean {
    const iterationLimit = Math.min(controls.iterationLimit - spent, MOST_INTERIOR_ITERATIONS);
    const { ending } = this.count(solver.approach({ ...controls, iterationLimit }));
    if (ending !== 'optimal' && ending !== 'stopped') return false;
    this.iterations += spent;
    if (ending === 'stopped') return true;
    // The pushes keep the reduced costs optimal, and the primal method's phase 1 would lose that.
    if (!pushToVertex(problem, iterate, this.settings, controls)) {
      const dual = new DualSimplex(problem, iterate, this.settings, this.monitor);
      this.run(dual, { ...controls, warm: true });
    }
    this.polish(problem, iterate, controls);
    return true;
  }

  /** Postsolve needs an optimal basis to make one, so the primal method has its turn first. */
  private polish(problem: SlackProblem, iterate: Iterate, controls: Controls): void {
    const primal = new ActiveSetSolver(problem, iterate, this.settings, this.monitor);
    this.run(primal, { ...controls, warm: true });
  }

  private run(solver: SlackSolver, controls: Controls): Outcome {
    const iterationLimit = this.stopped ? 0 : controls.iterationLimit - this.iterations;
    return this.count(solver.solve({ ...controls, iterationLimit }));
  }

  private count(outcome: Outcome): Outcome {
    this.iterations += outcome.iterations;
    this.lastEnding = outcome.ending;
    this.stopped ||= outcome.ending === 'stopped';
    return outcome;
  }
}
