import { reals } from '@superbasic/sparse-la/internal';
import { State } from '../slack-problem.js';
import type { Objective } from './objective.js';
import { scatter } from './scatter.js';
import type { Superbasics } from './superbasics.js';
import type { WorkingSet } from './working-set.js';

/** The gain, in optimality tolerances, that makes a level move worth taking. */
const LEAST_GAIN = 100;
const LANCZOS_TOLERANCE = 1e-8;

/**
 * Looks for a way down from a stationary point. It tries the superbasics that are held, and the
 * nonbasics whose multipliers vanish, each along its direction conjugate to the subspace.
 */
export class SaddleSearch {
  /** The last search met negative curvature that it could not follow. */
  doubtful = false;
  /** The move that was found is level, and only leads to a point where some gain appears. */
  level = false;
  private levelMoves = 0;
  private readonly multipliers: Float64Array;

  constructor(
    private readonly set: WorkingSet,
    private readonly superbasics: Superbasics,
    private readonly objective: Objective,
  ) {
    this.multipliers = reals(set.multipliers.length);
  }

  reset(): void {
    this.levelMoves = 0;
    this.doubtful = false;
  }

  /** True if the move, which the objective has measured, is now a way down. */
  find(tolerance: number): boolean {
    const { set, superbasics } = this;
    const { states } = set.iterate;
    this.doubtful = this.level = false;
    if (!superbasics.search.exact) superbasics.gather(superbasics.exactDirection());
    const idle: number[] = [];
    for (let j = 0; j < states.length; j++) if (set.pricing.gain(j) >= -tolerance) idle.push(j);
    if (!superbasics.search.exact) return this.findByIteration(idle);

    const held = idle.filter((j) => states[j] === State.superbasic);
    const onBounds = idle.filter((j) => states[j] !== State.superbasic);
    if (held.some((j) => this.leadsDown(j, idle, tolerance))) return true;
    // One at a time, bounds cannot block each other. All together, they prove a minimum.
    return (
      onBounds.some((j) => this.anyLeadsDown([j], idle, tolerance)) ||
      (onBounds.length > 1 && this.anyLeadsDown(onBounds, idle, tolerance))
    );
  }

  /** Tries variables on bounds in turn, and puts them all back if none leads down. */
  private anyLeadsDown(variables: number[], idle: number[], tolerance: number): boolean {
    const { set, superbasics } = this;
    const { subspace } = superbasics;
    const { count } = subspace;
    const states = variables.map((j) => set.iterate.states[j]);
    if (variables.some((j) => this.leadsDown(j, idle, tolerance))) return true;
    while (subspace.count > count) superbasics.remove(subspace.count - 1);
    variables.forEach((j, k) => {
      set.holdAgain(j, states[k], 0);
    });
    return false;
  }

  /** Frees j. It stays in the subspace if its curvature is positive or it leads down. */
  private leadsDown(j: number, idle: number[], tolerance: number): boolean {
    const { set, superbasics, objective } = this;
    const { subspace, search } = superbasics;
    if (subspace.count >= set.settings.reducedHessianDimension || set.progress.outOfTime()) {
      this.doubtful = true;
      return false;
    }
    const state = set.iterate.states[j];
    const side = set.pieces.side[j];
    set.iterate.states[j] = State.superbasic;
    set.pieces.withhold(j);
    subspace.push(j);
    if (search.admit()) return false;

    subspace.expand(superbasics.exactDirection().conjugate, set.move);
    // A slope within the tolerance still says which way is down.
    if (set.iterate.reducedCosts[j] > 0) objective.reverse(set.move);
    if (this.eitherWay(() => objective.isNegative || this.opensGain(idle, tolerance))) return true;
    // After a tiny pivot the move is so long that its rounding error can hide any curvature.
    this.doubtful ||= objective.curvature < -Math.max(LEAST_GAIN * tolerance, objective.noise / 10);
    superbasics.remove(subspace.count - 1);
    set.holdAgain(j, state, side);
    return false;
  }

  /** Turns the move whichever way is `worthwhile` and has room. */
  private eitherWay(worthwhile: () => boolean): boolean {
    const { set, objective } = this;
    const { move, iterate } = set;
    for (let turn = 0; turn < 2; turn++) {
      if (worthwhile()) {
        this.level = !objective.isNegative;
        const allowed = !this.level || this.levelMoves++ < iterate.x.length;
        if (allowed && !this.isBlocked()) return true;
        this.doubtful = true;
      }
      objective.reverse(move);
    }
    return false;
  }

  /** Whether a variable at the end of its piece moves out of it, at a rate that is not noise. */
  private isBlocked(): boolean {
    const { move, ratioTest, tolerance, settings } = this.set;
    const negligible = settings.pivotTolerance * move.largestRate();
    for (let k = 0; k < move.count; k++) {
      const distance = ratioTest.distance(move.variables[k], move.rates[k]);
      if (Math.abs(move.rates[k]) > negligible && distance <= tolerance) return true;
    }
    return false;
  }

  /** Whether a unit step along a level move would give one of the idle variables a gain. */
  private opensGain(idle: number[], tolerance: number): boolean {
    const { multipliers } = this;
    const { basis, pieces, iterate } = this.set;
    const { product, grossCurvature } = this.objective;
    for (let i = 0; i < multipliers.length; i++) multipliers[i] = product[basis.basics[i]];
    basis.solveTransposed(multipliers);
    const least = Math.max(LEAST_GAIN * tolerance, Math.sqrt(Number.EPSILON) * grossCurvature);
    return idle.some((j) => {
      const cost = iterate.reducedCosts[j] + product[j] - basis.columns.dot(j, multipliers);
      return Math.max(-cost - pieces.riseCost[j], cost - pieces.fallCost[j]) > least;
    });
  }

  /** Without a factor, conjugate gradients from an irregular vector meet any negative curvature. */
  private findByIteration(idle: number[]): boolean {
    const { superbasics, objective } = this;
    const { subspace } = superbasics;
    const first = subspace.count;
    for (const j of idle) subspace.push(j);
    const gradient = Float64Array.from({ length: subspace.count }, (_, k) => scatter(k));
    const rates = reals(subspace.count);
    const search = superbasics.conjugateGradients();
    const found =
      subspace.count > 0 &&
      !search.solve(gradient, LANCZOS_TOLERANCE, rates, false) &&
      this.eitherWay(() => objective.isNegative);
    subspace.count = first;
    if (!found) return false;
    for (const j of idle) superbasics.add(j, 0);
    return true;
  }
}
