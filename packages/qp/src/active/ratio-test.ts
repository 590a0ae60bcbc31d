import { Heap } from './heap.js';
import type { Move } from './move.js';
import type { Pieces } from './pieces.js';

/** A breakpoint is passed only if this fraction of the first slope is left after it. */
const SLOPE_LEFT = 1e-7;
const SOUND_PIVOT = 1e-3;

/**
 * Finds how far to go along a move. It passes breakpoints for as long as the objective falls, and
 * then takes the largest pivot among the bounds that block within a tolerance. That tolerance
 * grows a little at each step (EXPAND), so that a step can always be positive.
 */
export class RatioTest {
  step = 0;
  /** The entry of the move that blocks it, or -1. */
  blocker = -1;
  /** The blocker was already at its bound, within the tolerance. */
  degenerate = false;
  /** The step takes the blocker a little past its bound. */
  private overshoots = false;
  /** The entries that passed a breakpoint on the way, once for each time. */
  readonly crossed: number[] = [];
  crossings = 0;
  private tolerance = NaN;
  private growth = NaN;
  private ceiling = NaN;
  private readonly breakpoints = new Heap();

  constructor(
    private readonly pieces: Pieces,
    private readonly x: Float64Array,
  ) {}

  /** Starts a cycle in which the tolerance climbs from half of `ceiling` over `steps` steps. */
  startCycle(ceiling: number, steps: number): void {
    this.ceiling = ceiling;
    this.tolerance = ceiling / 2;
    this.growth = ceiling / (2 * Math.min(steps, 1e9));
  }

  get cycleEnded(): boolean {
    return this.tolerance > this.ceiling;
  }

  /**
   * The objective along the move starts with `slope` and has `curvature`, 0 or more. Rates up to
   * `negligible` are taken for rounding errors. With `mustAdvance` the step is never 0.
   */
  run(move: Move, slope: number, curvature: number, negligible: number, mustAdvance: boolean) {
    const limit = this.longestStep(move, negligible);
    const slopeLeft = this.passBreakpoints(move, slope, curvature);
    const unblocked = curvature > 0 ? -slopeLeft / curvature : Infinity;
    const reach = this.crossings > 0 ? this.longestStep(move, negligible) : limit;
    this.blocker = reach === Infinity ? -1 : this.largestPivot(move, reach, unblocked, negligible);
    this.degenerate = false;
    this.step = unblocked;
    if (this.blocker < 0) return;

    const rate = move.rates[this.blocker];
    const exact = this.distance(move.variables[this.blocker], rate) / Math.abs(rate);
    const least = mustAdvance ? Math.min(this.growth / Math.abs(rate), unblocked) : 0;
    this.degenerate = exact * Math.abs(rate) <= this.ceiling;
    this.overshoots = exact <= least;
    this.step = Math.max(exact, least);
    if (this.overshoots) this.tolerance += this.growth;
  }

  /** Moves x by the step that was found. */
  advance(move: Move): void {
    move.addTo(this.x, this.step);
    if (this.blocker < 0 || this.overshoots) return;
    const j = move.variables[this.blocker];
    this.x[j] = move.rates[this.blocker] > 0 ? this.pieces.high[j] : this.pieces.low[j];
  }

  /** Takes back the crossings of a step that will not be made. */
  retract(move: Move): void {
    while (this.crossings > 0) {
      const entry = this.crossed[--this.crossings];
      const j = move.variables[entry];
      this.pieces.place(j, this.pieces.side[j] - Math.sign(move.rates[entry]));
    }
  }

  /** How far j is from the end of its piece that `rate` heads for. */
  distance(j: number, rate: number): number {
    return rate > 0 ? this.pieces.high[j] - this.x[j] : this.x[j] - this.pieces.low[j];
  }

  /** The step at which something leaves its piece by the tolerance. Gathers the breakpoints too. */
  private longestStep(move: Move, negligible: number): number {
    const { count, variables, rates } = move;
    const { pieces, breakpoints, tolerance, growth } = this;
    breakpoints.count = 0;
    let limit = Infinity;
    let rigidStep = Infinity;
    for (let k = 0; k < count; k++) {
      const speed = Math.abs(rates[k]);
      if (speed <= negligible) continue;
      const distance = this.distance(variables[k], rates[k]);
      if (distance === Infinity) continue;
      const room = Math.max(distance + tolerance, growth);
      if (room < limit * speed) limit = room / speed;
      if (distance >= rigidStep * speed) continue;
      if (pieces.crossingCost(variables[k]) === Infinity) rigidStep = distance / speed;
      breakpoints.push(distance / speed, k);
    }
    return limit;
  }

  /** Moves variables on to their next pieces while that pays. Returns the slope that is left. */
  private passBreakpoints(move: Move, firstSlope: number, curvature: number): number {
    const { pieces, breakpoints } = this;
    let slope = firstSlope;
    this.crossings = 0;
    while (breakpoints.count > 0) {
      const step = Math.max(breakpoints.firstKey, 0);
      const entry = breakpoints.pop();
      const j = move.variables[entry];
      const rate = move.rates[entry];
      const nextSlope = slope + pieces.crossingCost(j) * Math.abs(rate);
      if (nextSlope + step * curvature >= SLOPE_LEFT * firstSlope) break;
      slope = nextSlope;
      pieces.place(j, pieces.side[j] + Math.sign(rate));
      this.crossed[this.crossings++] = entry;
      const distance = this.distance(j, rate);
      if (distance < Infinity) breakpoints.push(distance / Math.abs(rate), entry);
    }
    return slope;
  }

  private largestPivot(move: Move, reach: number, unblocked: number, negligible: number): number {
    const { count, variables, rates } = move;
    const limit = Math.min(reach, unblocked) * (1 + 4 * Number.EPSILON);
    let best = -1;
    // Where the whole step stays within the tolerance, only a sound pivot is worth stopping for.
    let largest =
      unblocked > reach
        ? negligible
        : Math.max(SOUND_PIVOT * move.largestRate(), this.growth / unblocked);
    for (let k = 0; k < count; k++) {
      const speed = Math.abs(rates[k]);
      if (speed <= largest || this.distance(variables[k], rates[k]) > limit * speed) continue;
      best = k;
      largest = speed;
    }
    return best;
  }
}
