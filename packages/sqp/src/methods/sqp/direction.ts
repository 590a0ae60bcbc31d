/** The QP's solution: where the line search heads. */
export interface Direction {
  /** p for the variables, and then J p for the rows. */
  readonly step: Float64Array;
  readonly multipliers: Float64Array;
  /** p'Hp, with any shift. */
  curvature: number;
}
