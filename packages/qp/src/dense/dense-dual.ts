import { Progress } from '../active/progress.js';
import { markBasis } from '../kkt/mark-basis.js';
import type { Monitor } from '../monitor.js';
import {
  type Controls,
  type Ending,
  type Iterate,
  type Outcome,
  type SlackProblem,
  type SlackSolver,
  State,
} from '../slack-problem.js';
import { RangeSpace } from './range-space.js';

/** A constraint that is held on a bound. `sign` is 1 on the lower and -1 on the upper. */
interface Held {
  readonly index: number;
  readonly sign: number;
  multiplier: number;
}

/**
 * The dual active-set method of Goldfarb and Idnani, for a positive definite Hessian and rigid
 * bounds. From the unconstrained minimum it meets one violated constraint after another, so it
 * needs no first phase. It always starts cold, and fails at once if the Hessian does not suit it.
 */
export class DenseDualSolver implements SlackSolver {
  private readonly space: RangeSpace;
  private readonly progress: Progress;
  /** The length of each constraint's normal. */
  private readonly lengths: Float64Array;
  private active: Held[] = [];

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    monitor?: Monitor,
  ) {
    this.space = new RangeSpace(problem.matrix);
    this.progress = new Progress(monitor);
    this.lengths = iterate.x.map((_, j) => this.space.normalLength(j) || 1);
  }

  solve(controls: Controls): Outcome {
    const { space, progress, problem, iterate } = this;
    const hessian = problem.hessian?.parts?.sparse;
    if (!hessian || !space.start(hessian, problem.cost)) {
      return { ending: 'numerical-failure', iterations: 0 };
    }
    progress.start(controls);
    this.active = [];
    iterate.states.fill(State.superbasic);
    let ending: Ending | undefined;
    while (!ending) {
      space.computeRows();
      const violated = this.mostViolated(controls.feasibilityTolerance);
      ending = violated < 0 ? 'optimal' : this.meet(violated);
    }
    this.store(ending);
    return { ending, iterations: progress.iterations };
  }

  /** The constraint that is furthest from x, equalities first; -1 if all are met. */
  private mostViolated(tolerance: number): number {
    const { lower, upper } = this.problem;
    const { values } = this.space;
    const { record } = this.progress;
    let worst = -1;
    let worstDistance = 0;
    let sum = 0;
    for (let j = 0; j < values.length; j++) {
      const violation = Math.max(lower[j] - values[j], values[j] - upper[j]);
      if (!(violation > tolerance) || this.iterate.states[j] !== State.superbasic) continue;
      sum += violation;
      const distance = lower[j] === upper[j] ? Infinity : violation / this.lengths[j];
      if (distance <= worstDistance) continue;
      worst = j;
      worstDistance = distance;
    }
    record.infeasibilitySum = sum;
    return worst;
  }

  /** Raises j's multiplier until it is met, dropping those whose multipliers reach 0 on the way. */
  private meet(j: number): Ending | undefined {
    const { space, active, progress } = this;
    const { lower, upper } = this.problem;
    const sign = space.values[j] < lower[j] ? 1 : -1;
    const entering: Held = { index: j, sign, multiplier: 0 };
    let violation = sign > 0 ? lower[j] - space.values[j] : space.values[j] - upper[j];
    for (;;) {
      const limit = progress.limitReached();
      if (limit) return limit;
      const rate = space.project(j, sign);
      const slot = this.firstToVanish();
      if (rate === 0 && slot < 0) return this.proveInfeasible(entering);

      const whole = violation / rate;
      const step =
        slot < 0 ? whole : Math.min(whole, active[slot].multiplier / space.dualRates[slot]);
      space.advance(step);
      for (let k = 0; k < active.length; k++) active[k].multiplier -= step * space.dualRates[k];
      entering.multiplier += step;
      violation -= step * rate;
      progress.count(false, step === 0);
      if (progress.watched) this.report();
      if (step === whole) break;
      this.iterate.states[active[slot].index] = State.superbasic;
      active.splice(slot, 1);
      space.drop(slot);
    }
    space.add();
    active.push(entering);
    this.iterate.states[j] = sign > 0 ? State.atLower : State.atUpper;
    return undefined;
  }

  /** The slot of the inequality whose multiplier is the first to fall to 0; -1 if none falls. */
  private firstToVanish(): number {
    const { active } = this;
    const { lower, upper } = this.problem;
    const { dualRates } = this.space;
    let first = -1;
    let least = Infinity;
    for (let k = 0; k < active.length; k++) {
      const { index, multiplier } = active[k];
      if (!(dualRates[k] > 0) || lower[index] === upper[index]) continue;
      if (multiplier >= least * dualRates[k]) continue;
      first = k;
      least = multiplier / dualRates[k];
    }
    return first;
  }

  /** The multipliers grow for ever, and their rates are a Farkas vector. */
  private proveInfeasible(entering: Held): Ending {
    this.active.forEach((held, k) => {
      held.multiplier = -this.space.dualRates[k];
    });
    this.active.push({ ...entering, multiplier: 1 });
    return 'infeasible';
  }

  private report(): void {
    const { cost, hessian } = this.problem;
    const { values } = this.space;
    const product = new Float64Array(cost.length);
    hessian?.multiply(values, product);
    const { record } = this.progress;
    record.objective = cost.reduce((sum, c, j) => sum + (c + product[j] / 2) * values[j], 0);
    record.superbasics = cost.length - this.active.length;
    this.progress.report();
  }

  private store(ending: Ending): void {
    const { problem, iterate, space } = this;
    space.computeRows();
    iterate.x.set(space.values);
    iterate.reducedCosts.fill(0);
    for (const { index, sign, multiplier } of this.active) {
      iterate.reducedCosts[index] = sign * multiplier;
      if (ending === 'optimal')
        iterate.x[index] = (sign > 0 ? problem.lower : problem.upper)[index];
    }
    markBasis(problem, iterate);
  }
}
