import { integers, reals } from '@superbasic/sparse-la/internal';
import { type Iterate, type SlackProblem, State } from '../slack-problem.js';
import type { Move } from './move.js';
import { scatter } from './scatter.js';

/**
 * The piecewise-linear part of the objective. Each variable is on one of three pieces: below its
 * bounds, between them or above them. While feasibility is sought, the outer pieces of a rigid
 * variable have slopes -1 and 1 and elastic bounds do not count. After that only elastic variables
 * use the outer pieces, whose slopes are their penalties.
 */
export class Pieces {
  /** -1 below the bounds, 0 between them, 1 above. */
  readonly side: Int32Array;
  /** The ends and the slope of the piece that each variable is on. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly slope: Float64Array;
  /** What a unit move up or down adds to the reduced cost; infinite if pricing may not make it. */
  readonly riseCost: Float64Array;
  readonly fallCost: Float64Array;
  seekingFeasibility = false;
  /** The number of rigid variables on an outer piece. */
  infeasibilities = 0;
  perturbed = false;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
  ) {
    const size = iterate.x.length;
    this.side = integers(size);
    this.low = reals(size);
    this.high = reals(size);
    this.slope = reals(size);
    this.riseCost = reals(size);
    this.fallCost = reals(size);
  }

  /** Forgets the pieces of an earlier solve. */
  clear(): void {
    for (let j = 0; j < this.side.length; j++) this.side[j] = 0;
    this.infeasibilities = 0;
  }

  /** Finds the phase and every variable's piece from x, on the problem's own bounds. */
  survey(tolerance: number): void {
    const { lower, upper, penalty } = this.problem;
    const { x, states } = this.iterate;
    this.seekingFeasibility = this.perturbed = false;
    for (let j = 0; j < x.length; j++) {
      const outside = x[j] < lower[j] - tolerance || x[j] > upper[j] + tolerance;
      if (outside && penalty[j] === Infinity && states[j] === State.basic) {
        this.seekingFeasibility = true;
      }
    }
    for (let j = 0; j < x.length; j++) {
      this.place(j, states[j] < State.superbasic ? 0 : this.sideOf(j, tolerance));
      this.offer(j);
    }
  }

  /** Moves j to the piece that holds its value, if it has strayed. True if it had. */
  review(j: number, tolerance: number): boolean {
    const value = this.iterate.x[j];
    const onPiece = value >= this.low[j] - tolerance && value <= this.high[j] + tolerance;
    if (onPiece && this.side[j] === 0) return false;
    const side = this.sideOf(j, tolerance);
    if (side === this.side[j]) return false;
    this.place(j, side);
    return true;
  }

  private sideOf(j: number, tolerance: number): number {
    const { lower, upper, penalty } = this.problem;
    const value = this.iterate.x[j];
    const elastic = penalty[j] < Infinity;
    if (elastic ? this.seekingFeasibility : this.iterate.states[j] !== State.basic) return 0;
    // At a breakpoint an elastic variable keeps its side, on which the multipliers depend.
    const kept = elastic ? this.side[j] : 0;
    if (value < lower[j] + (kept < 0 ? tolerance : -tolerance)) return -1;
    return value > upper[j] - (kept > 0 ? tolerance : -tolerance) ? 1 : 0;
  }

  place(j: number, side: number): void {
    const { lower, upper, penalty } = this.problem;
    const rigid = penalty[j] === Infinity;
    if (rigid) this.infeasibilities += Math.abs(side) - Math.abs(this.side[j]);
    this.side[j] = side;
    if (side === 0) {
      const free = this.seekingFeasibility && !rigid;
      this.low[j] = free ? -Infinity : lower[j];
      this.high[j] = free ? Infinity : upper[j];
      this.slope[j] = 0;
    } else {
      this.low[j] = side < 0 ? -Infinity : upper[j];
      this.high[j] = side < 0 ? lower[j] : Infinity;
      this.slope[j] = rigid ? side : side * penalty[j];
    }
  }

  /** The rise in slope as j passes the end of its piece. A rigid bound, once met, is kept. */
  crossingCost(j: number): number {
    return this.side[j] === 0 ? this.problem.penalty[j] : Math.abs(this.slope[j]);
  }

  /** Lets pricing see the moves that j's state allows. */
  offer(j: number): void {
    const { lower, upper, penalty } = this.problem;
    const state = this.iterate.states[j];
    if (state === State.basic) {
      this.withhold(j);
      return;
    }
    const outward = this.seekingFeasibility && penalty[j] < Infinity ? 0 : penalty[j];
    const fixed = lower[j] === upper[j] && this.side[j] === 0;
    this.riseCost[j] = fixed || state === State.atUpper ? outward : 0;
    this.fallCost[j] = fixed || state === State.atLower ? outward : 0;
  }

  withhold(j: number): void {
    this.riseCost[j] = Infinity;
    this.fallCost[j] = Infinity;
  }

  /** Frees a nonbasic to move in the direction `sign`, on the piece that lies that way. */
  release(j: number, sign: number): void {
    const cost = sign > 0 ? this.riseCost[j] : this.fallCost[j];
    if (sign !== 0 && cost > 0) this.place(j, sign);
    this.iterate.states[j] = State.superbasic;
    this.withhold(j);
  }

  /** Makes j nonbasic at the end of its piece that it met while moving at `rate`. */
  stop(j: number, rate: number): void {
    const side = this.side[j];
    this.iterate.states[j] = (side === 0 ? rate : side) < 0 ? State.atLower : State.atUpper;
    if (side !== 0) this.place(j, 0);
    this.offer(j);
  }

  /** Widens j's bounds by an irregular amount, to break ties. The next survey undoes it. */
  perturb(j: number, size: number): void {
    const { lower, upper } = this.problem;
    if (this.side[j] !== 0 || lower[j] === upper[j] || this.low[j] < lower[j]) return;
    this.perturbed = true;
    const amount = size * Math.abs(scatter(j));
    this.low[j] -= amount;
    this.high[j] += amount;
  }

  /** The step from `point` along `move` at which something leaves its piece by `tolerance`. */
  roomAlong(move: Move, point: Float64Array, tolerance: number): number {
    const { count, variables, rates } = move;
    let room = Infinity;
    for (let k = 0; k < count; k++) {
      const j = variables[k];
      const distance = rates[k] > 0 ? this.high[j] - point[j] : point[j] - this.low[j];
      const speed = Math.abs(rates[k]);
      if (distance + tolerance < room * speed) room = (distance + tolerance) / speed;
    }
    return room;
  }

  /** The value of the piecewise-linear part at x. */
  value(): number {
    const { side, slope, low, high } = this;
    const { x } = this.iterate;
    let sum = 0;
    for (let j = 0; j < x.length; j++) {
      if (side[j] !== 0) sum += slope[j] * (x[j] - (side[j] < 0 ? high[j] : low[j]));
    }
    return sum;
  }
}
