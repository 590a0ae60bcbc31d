import type { CscMatrix } from '@superbasic/sparse-la';
import { type Analyses, bytes, reals } from '@superbasic/sparse-la/internal';

/** The part that a variable, or a row's slack, plays at a point. */
export const State = { atLower: 0, atUpper: 1, superbasic: 2, basic: 3 } as const;

export function countSuperbasics(states: Uint8Array): number {
  let count = 0;
  for (let j = 0; j < states.length; j++) if (states[j] === State.superbasic) count++;
  return count;
}

/** H = sparse + sum over k < rank of weights[k] * vectors[k] * vectors[k]'. */
export interface HessianParts {
  /** The lower triangle, n by n. Its pattern is fixed for the life of a solver. */
  readonly sparse: CscMatrix;
  readonly rank: number;
  readonly vectors: readonly Float64Array[];
  readonly weights: ArrayLike<number>;
}

/** A symmetric n by n matrix H, seen through its products. */
export interface HessianOperator {
  /** Sets the first n entries of `product` to H x. Either array may be longer than n. */
  multiply(x: Float64Array, product: Float64Array): void;
  /** H itself, for methods that factorise it. */
  readonly parts?: HessianParts;
  /** The diagonal of H, if it is at hand. */
  readonly diagonalEntries?: Float64Array;
  /** True if H is known to be positive semidefinite, which spares the search for saddle points. */
  isConvex?(): boolean;
}

/**
 * The form that every method works on. Variables 0 to n - 1 are x and the next m are slacks s:
 *
 *     minimise    cost'x + x'(H + shift I)x / 2 + sum_j penalty_j * (violation of bounds j)
 *     subject to  A x - s = 0,   lower <= (x, s) <= upper wherever penalty_j is infinite
 *
 * Between solves the caller may change any value in place, but no pattern.
 */
export interface SlackProblem {
  /** A, m by n. It may hold explicit zeros. */
  readonly matrix: CscMatrix;
  /** Length n. */
  readonly cost: Float64Array;
  /** Length n + m, like `upper` and `penalty`. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The price of a unit of violation of an elastic bound; `Infinity` for a rigid one. */
  readonly penalty: Float64Array;
  hessian: HessianOperator | undefined;
  shift: number;
  /** Those of earlier KKT matrices, one of which may have this problem's pattern. */
  readonly analyses?: Analyses;
}

/**
 * A solver's start on entry and its answer on exit. Each array has length n + m.
 *
 * On entry any states are allowed: a nonbasic is put on the bound that its state names (or held
 * where it is, if that bound is infinite), and too many, too few or dependent basics are repaired.
 */
export interface Iterate {
  readonly x: Float64Array;
  readonly states: Uint8Array;
  /** cost + H x - A'pi for x, then the row multipliers pi for the slacks. */
  readonly reducedCosts: Float64Array;
}

export function blankIterate({ lower: { length } }: SlackProblem): Iterate {
  return {
    x: reals(length),
    states: bytes(length),
    reducedCosts: reals(length),
  };
}

export type Ending =
  | 'optimal'
  /** The rigid bounds cannot be met. The slacks' reduced costs are a Farkas vector. */
  | 'infeasible'
  | 'unbounded'
  | 'iteration-limit'
  | 'time-limit'
  | 'superbasics-limit'
  | 'stopped'
  | 'numerical-failure';

export interface Outcome {
  ending: Ending;
  iterations: number;
  /** With `unbounded`: a feasible direction of endless descent, of length n + m. */
  ray?: Float64Array;
  /** Set when an `optimal` is only that of a smaller problem, with some nonbasics frozen. */
  finishedEarly?: 'iterations' | 'superbasics';
}

/** What varies from one solve to the next. */
export interface Controls {
  feasibilityTolerance: number;
  /** On the reduced costs, absolute. The caller allows for the size of its objective. */
  optimalityTolerance: number;
  iterationLimit: number;
  /** A time on the clock of `performance.now()`. */
  deadline: number;
  /** Polled between iterations. Unlike a monitor, it costs no record of each. */
  signal?: AbortSignal;
  /** The states are a guess that is worth starting from. Otherwise only x is. */
  warm: boolean;
  /**
   * What to do on meeting negative curvature, or zero curvature with no bound ahead. `follow` goes
   * on to a local minimum or a ray. `convexify` raises the problem's `shift` and goes on.
   */
  curvature: 'follow' | 'convexify';
  /** The first nonzero shift that `convexify` tries. */
  firstShift: number;
  /** Once feasible, finish early after this many iterations, or this many new superbasics. */
  softIterationLimit: number;
  newSuperbasicsLimit: number;
}

/** A method for one problem and one iterate. It keeps its storage and analysis between solves. */
export interface SlackSolver {
  solve(controls: Controls): Outcome;
}
