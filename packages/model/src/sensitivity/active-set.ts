import { type Problem, type Result, State } from '@superbasic/sqp';
import { largest } from './kkt.js';

/** The active set changes "at once" if it does within this share of the parameter's size. */
const AT_ONCE = 1e-6;
/** A change that is this small beside the other numbers of its kind is rounding. */
const ROUNDING = 1e-9;

/** How the constraints change with a parameter. Each array has the variables and then the rows. */
export interface Rates {
  readonly values: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly multipliers: Float64Array;
}

/** The constraints that a solution holds on their bounds: those of variables, and then rows. */
export class ActiveSet {
  readonly members: number[] = [];
  /** For each constraint, 1 if it is held on its lower bound, -1 on its upper, and otherwise 0. */
  readonly held: Int8Array;
  private readonly values: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly sense: number;

  constructor(problem: Problem, solved: Result) {
    const joined = (variables: Problem['lower'], rows: ArrayLike<number> = []) => {
      const all = new Float64Array(solved.x.length + rows.length);
      if (typeof variables === 'object') all.set(variables);
      all.set(rows, solved.x.length);
      return all;
    };
    this.sense = problem.maximize ? -1 : 1;
    this.values = joined(solved.x, solved.rows);
    this.lower = joined(problem.lower, problem.rowLower);
    this.upper = joined(problem.upper, problem.rowUpper);
    this.multipliers = joined(solved.boundMultipliers, solved.multipliers);
    const noise = ROUNDING * largest(this.multipliers);
    this.held = Int8Array.from(joined(solved.states, solved.rowStates), (state, k) => {
      const pressed = this.sense * this.multipliers[k] < 0 ? -1 : 1;
      if (this.lower[k] === this.upper[k]) return pressed;
      // A nonlinear row may end basic although it is on its bound and has a multiplier.
      const room = Math.abs(this.values[k] - (pressed > 0 ? this.lower : this.upper)[k]);
      const isOn = room <= ROUNDING * (1 + Math.abs(this.values[k]));
      if (isOn && Math.abs(this.multipliers[k]) > noise) return pressed;
      if (state === State.atLower && this.lower[k] > -Infinity) return 1;
      return state === State.atUpper && this.upper[k] < Infinity ? -1 : 0;
    });
    this.held.forEach((side, k) => {
      if (side !== 0) this.members.push(k);
    });
  }

  /** False if a bound outside the set has a multiplier, as the interior-point method may leave. */
  isComplete(): boolean {
    const { lower, upper, multipliers, held, sense } = this;
    const noise = ROUNDING * largest(multipliers);
    return held.every((side, k) => {
      const bound = sense * multipliers[k] > 0 ? lower[k] : upper[k];
      return side !== 0 || Math.abs(multipliers[k]) <= noise || !Number.isFinite(bound);
    });
  }

  /** Whether it lasts as the parameter starts to move by `step`, which has the parameter's size. */
  lasts(rates: Rates, step: number): boolean {
    const { values, lower, upper, multipliers, held, sense } = this;
    const noise = (now: Float64Array, rate: Float64Array) =>
      ROUNDING * Math.max(largest(now), Math.abs(step) * largest(rate));
    const primalNoise = noise(values, rates.values);
    const dualNoise = noise(multipliers, rates.multipliers);
    const runsOut = (room: number, rate: number, rounding: number) =>
      step * rate < -rounding && room + AT_ONCE * step * rate <= 0;
    return held.every((side, k) => {
      if (runsOut(values[k] - lower[k], rates.values[k] - rates.lower[k], primalNoise))
        return false;
      if (runsOut(upper[k] - values[k], rates.upper[k] - rates.values[k], primalNoise))
        return false;
      if (lower[k] === upper[k] && rates.lower[k] === rates.upper[k]) return true;
      return !runsOut(
        sense * side * multipliers[k],
        sense * side * rates.multipliers[k],
        dualNoise,
      );
    });
  }
}
