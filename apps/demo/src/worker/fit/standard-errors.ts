import { leastSquares } from '@superbasic/fit';
import type { Problem } from '@superbasic/sqp';
import { evaluatorOf } from '../evaluator.js';
import type { Formulas } from './formulas.js';

/** The errors at the optimum x of a problem whose objective is the sum of these squares. */
export function standardErrorsAt(x: Float64Array, residuals: Formulas, problem: Problem) {
  const { lower, upper, rowLower = [], rowUpper } = problem;
  const evaluate = evaluatorOf(problem);
  const rows = {
    value: (p: Float64Array) => evaluate(p).constraints.slice(),
    lower: rowLower,
    upper: rowUpper,
  };
  const constraints = rowLower.length > 0 ? [rows] : [];
  const fit = leastSquares({ start: x, lower, upper, residuals, constraints });
  return fit.status === 'optimal' ? fit.standardErrors : undefined;
}
