import type { ActiveSetSolver } from '../active/solver.js';
import type { Controls, Iterate, Outcome, SlackProblem, SlackSolver } from '../slack-problem.js';
import type { KktSolver } from './kkt-solver.js';
import { holdPricedSlacks, markBasis } from './mark-basis.js';

/**
 * The KKT method, finished by the active-set method where its answer is not enough: to reach a
 * vertex of a linear program, or to rule out a saddle point. Later solves polish that answer.
 */
export class Crossover implements SlackSolver {
  private finisher: ActiveSetSolver | undefined = undefined;
  private solved = false;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    private readonly kkt: KktSolver,
    private readonly makeFinisher: () => ActiveSetSolver,
    private readonly isConvex: () => boolean,
  ) {}

  get unprovenMinimum(): boolean {
    return this.finisher?.unprovenMinimum ?? false;
  }

  solve(controls: Controls): Outcome {
    if (this.finisher) return this.finisher.solve(controls);
    if (controls.warm) holdPricedSlacks(this.problem, this.iterate);
    const first = this.solved ? this.kkt.polish(controls) : this.solveFirst(controls);
    this.solved = true;
    markBasis(this.problem, this.iterate);
    if (!this.needsFinish(first)) return first;
    const { iterations } = first;
    this.finisher = this.makeFinisher();
    const iterationLimit = controls.iterationLimit - iterations;
    const outcome = this.finisher.solve({ ...controls, iterationLimit, warm: true });
    return { ...outcome, iterations: iterations + outcome.iterations };
  }

  private solveFirst(controls: Controls): Outcome {
    if (controls.warm && this.kkt.accepts(controls)) return { ending: 'optimal', iterations: 0 };
    return this.kkt.solve(controls);
  }

  private needsFinish({ ending }: Outcome): boolean {
    if (ending !== 'optimal') return false;
    return !this.problem.hessian || !(this.isConvex() || this.kkt.provesMinimum());
  }
}
