/** Steps along a face, in some positive definite metric M. */
export interface Tangent {
  /** Whether M is the Hessian, or near it. Otherwise it measures each variable by its size. */
  readonly isNewton: boolean;
  /** Whether its factor has shown that the Hessian has no negative curvature on the face. */
  readonly isConvex: boolean;
  /** The diagonal against which curvature is compared, if M is not that diagonal itself. */
  readonly metric?: Float64Array;
  /** At least the number of independent steps. */
  readonly dimension: number;
  /**
   * Sets the variables of `step` to the z that minimises z'M z / 2 - force'z, leaves the held
   * variables, and changes each held row by its entry in `moves`.
   */
  solve(force: Float64Array | undefined, moves: Float64Array | undefined, step: Float64Array): void;
}
