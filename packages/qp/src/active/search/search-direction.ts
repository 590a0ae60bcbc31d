import type { Move } from '../move.js';

/** The superbasics that are free to move, and products with the null-space matrix Z that they span. */
export interface NullSpace {
  readonly count: number;
  readonly members: Int32Array;
  /** move = Z rates. Its first entries are the members, in their slots. */
  expand(rates: Float64Array, move: Move): void;
  /** move = Z e_slot, without the other members. */
  expandMember(slot: number, move: Move): void;
  /** The first `count` entries of Z'vector. */
  reduce(vector: Float64Array, count: number, reduced: Float64Array): void;
}

/**
 * A way to solve Z'HZ p = -d in the subspace of the superbasics. It is told of each change to that
 * subspace, whose members it knows by their slots.
 */
export interface SearchDirection {
  /** A whole step lands on the minimum in the subspace, but for rounding. */
  readonly exact: boolean;
  /** An estimate of the condition number of Z'HZ; 0 if there is none. */
  readonly condition: number;
  /** The newest member has yet to be admitted. */
  readonly newestWaits?: boolean;
  /** Starts again from an empty subspace. */
  clear(): void;
  /** Takes in the newest member. False if Z'HZ would not be positive definite with it. */
  admit(): boolean;
  /** Comes before the member in `slot` leaves. */
  remove(slot: number): void;
  /**
   * Comes before the member in `slot` enters the basis, which takes `ratios[k]` times its column of
   * Z from each other column k. False if the subspace must then be gathered afresh.
   */
  exchange(slot: number, ratios: Float64Array): boolean;
  /**
   * Sets the rates of the members. False if, instead of a step towards a minimum, they are a
   * direction of either sign whose curvature is not positive.
   */
  solve(reducedGradient: Float64Array, tolerance: number, rates: Float64Array): boolean;
  /** Learns from the move that the objective has just measured, made with these rates. */
  learn?(rates: Float64Array): void;
}
