import { copyOf, reals } from '@superbasic/sparse-la/internal';
import { scatter } from '../active/scatter.js';
import { type Iterate, type SlackProblem, State } from '../slack-problem.js';

/** The `direction` of a nonbasic variable with no bounds, which may move either way. */
export const FREE = 2;
/** In phase 1 a free variable is boxed this widely, so that it is among the first to enter. */
const FREE_BOX = 1000;
/** Costs are perturbed by about this much, relative to their size. */
const PERTURBATION = 1e-6;

/** The working costs and bounds, and the placing of nonbasics that makes them dual feasible. */
export class Nonbasics {
  /** For all variables, slacks included: perturbed at the start, and shifted as needed. */
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The way each can move: 1, -1, FREE, or 0 if it is fixed or basic. */
  readonly direction: Int8Array;
  tolerance = 0.5;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
  ) {
    this.cost = reals(iterate.x.length);
    this.lower = copyOf(problem.lower);
    this.upper = copyOf(problem.upper);
    this.direction = new Int8Array(iterate.x.length);
  }

  useTrueCosts(): void {
    this.cost.fill(0).set(this.problem.cost);
  }

  /** Breaks ties in the ratio test, by moving each reduced cost away from infeasibility. */
  perturbCosts(): void {
    const { lower, upper } = this.problem;
    const { states, reducedCosts } = this.iterate;
    for (let j = 0; j < states.length; j++) {
      if (states[j] === State.basic || (lower[j] === -Infinity && upper[j] === Infinity)) continue;
      const size = PERTURBATION * 2 * Math.abs(scatter(j)) * (1 + Math.abs(this.cost[j]));
      this.shiftCost(j, reducedCosts[j] + (this.belongsAtUpper(j) ? -size : size));
    }
  }

  useTrueBounds(): void {
    this.lower.set(this.problem.lower);
    this.upper.set(this.problem.upper);
  }

  /** With these bounds every basis is dual feasible, and the objective is the dual infeasibility. */
  usePhaseOneBounds(): void {
    const { lower, upper } = this.problem;
    for (let j = 0; j < lower.length; j++) {
      const width = lower[j] === -Infinity && upper[j] === Infinity ? FREE_BOX : 1;
      this.lower[j] = lower[j] === -Infinity ? -width : 0;
      this.upper[j] = upper[j] === Infinity ? width : 0;
    }
  }

  /** How many reduced costs call for a bound that the problem does not have. */
  countInfeasible(): number {
    const { lower, upper } = this.problem;
    const { reducedCosts } = this.iterate;
    let count = 0;
    for (let j = 0; j < lower.length; j++) {
      const bound = reducedCosts[j] > 0 ? lower[j] : upper[j];
      if (Math.abs(reducedCosts[j]) > this.tolerance && !Number.isFinite(bound)) count++;
    }
    return count;
  }

  /** Whether no nonbasic, where it now is, could lower the objective. */
  areFeasible(): boolean {
    const { direction, tolerance } = this;
    return this.iterate.reducedCosts.every(
      (slope, j) => (direction[j] === FREE ? Math.abs(slope) : -direction[j] * slope) <= tolerance,
    );
  }

  /** Puts each nonbasic on the bound that its reduced cost calls for, or else shifts its cost. */
  placeAll(): void {
    const { tolerance } = this;
    const { states, reducedCosts } = this.iterate;
    for (let j = 0; j < states.length; j++) {
      if (states[j] === State.basic) {
        this.direction[j] = 0;
        continue;
      }
      const slope = reducedCosts[j];
      this.place(j, this.belongsAtUpper(j));
      const direction = this.direction[j];
      if (direction === FREE) this.shiftCost(j, 0);
      else if (direction * slope < -tolerance) {
        this.shiftCost(j, 2 * direction * tolerance * Math.abs(scatter(j)));
      }
    }
  }

  private belongsAtUpper(j: number): boolean {
    if (this.lower[j] === -Infinity || this.upper[j] === Infinity)
      return this.lower[j] === -Infinity;
    const slope = this.iterate.reducedCosts[j];
    return Math.abs(slope) > this.tolerance ? slope < 0 : this.iterate.states[j] === State.atUpper;
  }

  place(j: number, atUpper: boolean): void {
    const { x, states } = this.iterate;
    const bound = atUpper ? this.upper[j] : this.lower[j];
    if (Number.isFinite(bound)) {
      x[j] = bound;
      states[j] = atUpper ? State.atUpper : State.atLower;
      this.direction[j] = this.lower[j] === this.upper[j] ? 0 : atUpper ? -1 : 1;
    } else {
      x[j] = 0;
      states[j] = State.superbasic;
      this.direction[j] = FREE;
    }
  }

  /** Changes the cost of j so that its reduced cost becomes `target`. */
  shiftCost(j: number, target: number): void {
    const { reducedCosts } = this.iterate;
    this.cost[j] += target - reducedCosts[j];
    reducedCosts[j] = target;
  }
}
