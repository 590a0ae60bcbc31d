import { reals } from '@superbasic/sparse-la/internal';
import { Move } from '../active/move.js';
import { Objective } from '../active/objective.js';
import { Pieces } from '../active/pieces.js';
import { scatter } from '../active/scatter.js';
import { CholeskyDirection } from '../active/search/cholesky.js';
import { type Iterate, type SlackProblem, State } from '../slack-problem.js';
import { Tableau } from './tableau.js';

/** A row that offers no larger pivot than this, beside its other entries, keeps its slack basic. */
const FIRST_PIVOT = 1e-9;
/** The rounding error in a reduced cost, relative to the largest multiplier. */
const COST_NOISE = 1e-14;

/** The partition of the variables on a dense tableau, with the factor of its reduced Hessian. */
export class DenseSet {
  readonly tableau: Tableau;
  readonly pieces: Pieces;
  readonly objective: Objective;
  readonly search: CholeskyDirection;
  readonly move: Move;
  /** The allowed violation of a bound. */
  tolerance = NaN;
  /** Reduced costs this small may be all rounding error. */
  costNoise = NaN;
  /** The length of the last step. */
  step = NaN;
  /** Whether the factor is that of the members. */
  isGathered = false;
  /** Of the whole objective, the slopes of the pieces included. */
  private readonly gradient: Float64Array;
  private readonly ratios: Float64Array;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    private readonly pivotTolerance: number,
  ) {
    const size = iterate.x.length;
    this.tableau = new Tableau(problem.matrix);
    this.pieces = new Pieces(problem, iterate);
    this.objective = new Objective(problem, iterate.x);
    this.move = new Move(size);
    this.search = new CholeskyDirection(this.tableau, this.objective, this.move);
    this.gradient = reals(size);
    this.ratios = reals(problem.cost.length);
  }

  /** Makes a new tableau that holds the bounds that the states name, or if cold the equalities. */
  start(warm: boolean): void {
    const { tableau } = this;
    const { lower, upper, cost } = this.problem;
    const { x, states } = this.iterate;
    tableau.load();
    for (let j = 0; j < x.length; j++) {
      let state = this.possibleState(j, warm ? states[j] : State.superbasic);
      if (j >= cost.length) {
        if (state >= State.superbasic || !this.pivotOut(j)) state = State.basic;
      } else if (state >= State.superbasic) state = this.placeWithinBounds(j, state);
      if (state < State.superbasic) x[j] = state === State.atLower ? lower[j] : upper[j];
      states[j] = state;
    }
    tableau.computeBasics(x);
    this.pieces.clear();
    this.survey();
  }

  /** A bound that is infinite cannot hold its variable, and a rigid equality must. */
  private possibleState(j: number, state: number): number {
    const { lower, upper, penalty } = this.problem;
    if (state >= State.superbasic)
      return lower[j] === upper[j] && penalty[j] === Infinity ? State.atLower : state;
    return Number.isFinite(state === State.atLower ? lower[j] : upper[j])
      ? state
      : State.superbasic;
  }

  /** One that was basic stays free even on its bound, as some row may need it for a pivot. */
  private placeWithinBounds(j: number, state: number): number {
    const { lower, upper, penalty } = this.problem;
    const { x } = this.iterate;
    if (!Number.isFinite(x[j])) x[j] = 0;
    if (penalty[j] === Infinity) x[j] = Math.min(Math.max(x[j], lower[j]), upper[j]);
    if (state === State.basic) return State.superbasic;
    return x[j] === lower[j] ? State.atLower : x[j] === upper[j] ? State.atUpper : state;
  }

  /** Finds the phase and each variable's piece, with no member. */
  survey(): void {
    this.pieces.survey(this.tolerance);
    this.tableau.count = 0;
    this.search.clear();
    this.isGathered = false;
  }

  /** Gives a slack's place to the superbasic with the largest pivot, if that is large enough. */
  private pivotOut(slack: number): boolean {
    const { tableau } = this;
    const { states } = this.iterate;
    let entering = -1;
    let pivot = 0;
    let largest = 0;
    for (let k = 0; k < tableau.others.length; k++) {
      const j = tableau.others[k];
      const size = Math.abs(tableau.entry(slack, j));
      largest = Math.max(largest, size);
      if (size <= pivot || states[j] !== State.superbasic) continue;
      entering = j;
      pivot = size;
    }
    if (!(pivot > Math.max(FIRST_PIVOT * largest, this.pivotTolerance))) return false;
    tableau.exchange(slack, entering);
    states[entering] = State.basic;
    return true;
  }

  /** Admits as many superbasics as keep Z'HZ positive definite. False if it meets negative curvature. */
  gather(): boolean {
    const { tableau, search, pieces } = this;
    const { states } = this.iterate;
    tableau.count = 0;
    search.clear();
    let isConvex = true;
    for (let j = 0; j < states.length; j++) {
      if (states[j] !== State.superbasic) continue;
      tableau.members[tableau.count++] = j;
      if (search.admit()) pieces.withhold(j);
      else {
        tableau.count--;
        pieces.offer(j);
        isConvex = !this.objective.isNegative;
        if (!isConvex) break;
      }
    }
    this.isGathered = isConvex;
    return isConvex;
  }

  computeReducedCosts(): void {
    const { tableau, gradient } = this;
    const { basics, others } = tableau;
    const { slope, seekingFeasibility } = this.pieces;
    const { reducedCosts } = this.iterate;
    const smooth = this.objective.gradient;
    for (let j = 0; j < gradient.length; j++)
      gradient[j] = seekingFeasibility ? slope[j] : slope[j] + smooth[j];
    let largest = 0;
    for (let i = 0; i < basics.length; i++) {
      reducedCosts[basics[i]] = 0;
      largest = Math.max(largest, Math.abs(slope[basics[i]]));
    }
    for (let k = 0; k < others.length; k++) {
      const j = others[k];
      reducedCosts[j] = tableau.slopeAlong(j, gradient);
      if (j >= others.length) largest = Math.max(largest, Math.abs(reducedCosts[j]));
    }
    this.costNoise = COST_NOISE * largest;
  }

  /** What the objective falls by, for each unit that j moves the better way. */
  gain(j: number): number {
    const cost = this.iterate.reducedCosts[j];
    return Math.max(-cost - this.pieces.riseCost[j], cost - this.pieces.fallCost[j]);
  }

  /** The steepest edge that gains more than `least`, or -1. A `seed` makes the choice irregular. */
  price(least: number, seed: number): number {
    const { tableau } = this;
    let entering = -1;
    let steepest = 0;
    for (let k = 0; k < tableau.others.length; k++) {
      const j = tableau.others[k];
      const gain = this.gain(j);
      if (!(gain > least)) continue;
      const merit = seed ? 1 + scatter(seed * 1024 + j) : gain / Math.sqrt(tableau.edgeWeight(j));
      if (merit < steepest) continue;
      entering = j;
      steepest = merit;
    }
    return entering;
  }

  /** Makes j the newest member, on the piece that lies downhill. */
  free(j: number): void {
    const { tableau } = this;
    const { reducedCosts } = this.iterate;
    const sign = reducedCosts[j] < 0 ? 1 : -1;
    reducedCosts[j] = -sign * this.gain(j);
    this.pieces.release(j, sign);
    tableau.members[tableau.count++] = j;
  }

  remove(slot: number): void {
    this.search.remove(slot);
    this.tableau.remove(slot);
  }

  /**
   * Goes as far as `longest` along the move, and holds what blocks it. Of those that block within
   * the tolerance, the fastest is taken (Harris, 1973). Returns it, or -1.
   */
  advance(longest: number): number {
    const { move, pieces, tableau } = this;
    const { variables, rates } = move;
    const { x } = this.iterate;
    if (longest === Infinity) {
      const negligible = this.pivotTolerance * move.largestRate();
      for (let k = 0; k < move.count; k++) if (Math.abs(rates[k]) <= negligible) rates[k] = 0;
    }
    const room = Math.max(0, pieces.roomAlong(move, x, this.tolerance / 2));
    let blocker = -1;
    let fastest = 0;
    this.step = longest;
    for (let k = 0; room < longest && k < move.count; k++) {
      const j = variables[k];
      const step = ((rates[k] > 0 ? pieces.high[j] : pieces.low[j]) - x[j]) / rates[k];
      if (!(step <= room && Math.abs(rates[k]) > fastest)) continue;
      blocker = k;
      fastest = Math.abs(rates[k]);
      this.step = Math.max(0, step);
    }
    if (this.step === Infinity) return -1;
    const j = blocker < 0 ? -1 : variables[blocker];
    if (blocker >= tableau.count) {
      if (!this.replaceBasic(j)) {
        rates[blocker] = 0;
        return this.advance(longest);
      }
    } else if (blocker >= 0) this.remove(blocker);
    move.addTo(x, this.step);
    if (j < 0) return j;
    x[j] = rates[blocker] > 0 ? pieces.high[j] : pieces.low[j];
    pieces.stop(j, rates[blocker]);
    return j;
  }

  /** Gives a basic's place to the member with the best pivot. False if none has one. */
  private replaceBasic(leaving: number): boolean {
    const { tableau, ratios } = this;
    const { members, count } = tableau;
    let slot = 0;
    for (let k = 0; k < count; k++) {
      ratios[k] = tableau.entry(leaving, members[k]);
      if (Math.abs(ratios[k]) > Math.abs(ratios[slot])) slot = k;
    }
    const pivot = ratios[slot];
    if (!(Math.abs(pivot) >= this.pivotTolerance)) return false;
    for (let k = 0; k < count; k++) ratios[k] /= pivot;
    if (!this.search.exchange(slot, ratios)) this.isGathered = false;
    tableau.exchange(leaving, members[slot]);
    this.iterate.states[members[slot]] = State.basic;
    tableau.remove(slot);
    return true;
  }
}
