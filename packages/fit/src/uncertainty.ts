import type { CscMatrix } from '@superbasic/sparse-la';
import { addMultiple } from '@superbasic/sqp/internal';
import { determinationOf } from './determination.js';
import { Hold, type Holds } from './holds.js';
import { Loss } from './loss.js';

/** The covariance is a dense matrix, so it is left out for more parameters than this. */
const MOST_PARAMETERS = 500;

/** How well the data fix the parameters, by the model that is linear in them about the fit. */
export interface Uncertainty {
  /**
   * NaN for a parameter that is `undetermined` or pressed against a bound, and for all if there are
   * no degrees of freedom. Empty past 500 parameters, like `covariance`.
   */
  readonly standardErrors: Float64Array;
  /** By rows. */
  readonly covariance: readonly Float64Array[];
  /** The number of residuals, less the number of parameters that they determine. */
  readonly degreesOfFreedom: number;
  /** The indices of the parameters that the data cannot tell apart, or that have no effect. */
  readonly undetermined: readonly number[];
}

/** What is known of the residuals, besides their values. */
export interface Errors {
  readonly loss?: Loss;
  /** That of one residual. Otherwise the residuals give it. */
  readonly variance?: number;
  /** The relative error of the Jacobian's columns. */
  readonly jacobianError?: number;
}

export function uncertaintyOf(
  jacobian: CscMatrix,
  residuals: Float64Array,
  { bounds, constraints }: Holds,
  { loss = new Loss(), variance, jacobianError = 0 }: Errors = {},
): Uncertainty {
  const [m, n] = [residuals.length, jacobian.columns];
  const free = [...Array(n).keys()].filter((j) => bounds[j] === Hold.free);
  if (n > MOST_PARAMETERS) {
    const degreesOfFreedom = m - free.length + (constraints?.rows ?? 0);
    return {
      standardErrors: new Float64Array(0),
      covariance: [],
      degreesOfFreedom,
      undetermined: [],
    };
  }
  const { seen, undetermined } = determinationOf(jacobian, free, jacobianError, constraints);
  const degreesOfFreedom = m - seen.length;
  const scatter =
    variance ?? (degreesOfFreedom > 0 ? loss.variance(residuals, degreesOfFreedom) : Number.NaN);
  const isKnown = new Float64Array(n).map((_, j) =>
    bounds[j] === Hold.pressed || undetermined.includes(j) ? Number.NaN : 1,
  );
  const covariance = Array.from(isKnown, (_, i) => {
    const row = new Float64Array(n);
    for (const move of seen) addMultiple(row, move[i], move);
    return row.map((entry, j) => scatter * entry * isKnown[i] * isKnown[j]);
  });
  const standardErrors = isKnown.map((_, j) => Math.sqrt(covariance[j][j]));
  return { standardErrors, covariance, degreesOfFreedom, undetermined };
}
