import { addTransposedProduct } from '@superbasic/sparse-la/internal';
import type { Constraint, LagrangianHessian, Result } from '@superbasic/sqp';
import { minimizeWith } from '@superbasic/sqp/internal';
import { examineFit } from './examine.js';
import { gramPattern, visitGram } from './gram.js';
import { after, type Descent, descend, type Timed } from './levenberg-marquardt.js';
import type { Loss } from './loss.js';
import type { Residuals } from './residuals.js';

/** The solver's verdict may send the descent on from a better point this many times. */
const MOST_ROUNDS = 3;

/** What the solver needs of a fit, besides its residuals. */
export interface Setting {
  readonly constraints?: readonly Constraint[];
  readonly variableNames?: readonly string[];
}

export function solveFit(
  residuals: Residuals,
  loss: Loss,
  setting: Setting,
  from: Float64Array,
  options: Timed,
  iterations = 0,
): Result {
  const first = converge(residuals, loss, setting, from, options, iterations);
  const examination = examineFit(residuals, loss, first, options, setting.variableNames);
  let step = examination.next();
  while (!step.done) step = examination.next(converge(residuals, loss, setting, ...step.value));
  return step.value;
}

/**
 * Within bounds, Levenberg and Marquardt's method proposes a point and the solver's verifier decides.
 * Under constraints the solver does all, with Gauss and Newton's model of the Hessian.
 */
function converge(
  residuals: Residuals,
  loss: Loss,
  setting: Setting,
  from: Float64Array,
  options: Timed,
  iterations: number,
): Result {
  if (setting.constraints?.length)
    return decide(residuals, loss, setting, from, options, undefined);
  for (let round = 1, start = from, earlier = { iterations }; ; round++) {
    const descent = descend(residuals, start, options, loss, earlier);
    const result = decide(residuals, loss, setting, descent?.x ?? start, options, descent);
    const hasMoved = result.iterations > (descent?.iterations ?? -1);
    const isCutShort = result.status === 'stopped' || result.status.endsWith('-limit');
    if (!hasMoved || isCutShort || result.status === 'undefined' || round === MOST_ROUNDS)
      return result;
    [start, earlier] = [result.x, result];
  }
}

function decide(
  residuals: Residuals,
  loss: Loss,
  { constraints, variableNames }: Setting,
  start: Float64Array,
  options: Timed,
  prelude: Descent | undefined,
): Result {
  const { lower, upper } = residuals;
  const modelAt = (p: Float64Array) => loss.weigh(residuals.at(p), residuals.jacobianAt(p));
  // A run that was cut short has no calls to spare for a better Jacobian.
  residuals.precise ||= !prelude;
  const gradient = (p: Float64Array) => {
    const [values, jacobian] = modelAt(p);
    const product = new Float64Array(p.length);
    addTransposedProduct(jacobian, 2, values, product);
    return product;
  };
  const gaussNewton = (): LagrangianHessian => ({
    ...gramPattern(residuals.jacobianAt(start)),
    evaluate(p, weight, _, values) {
      let place = 0;
      visitGram(modelAt(p)[1], (_i, _j, value) => {
        values[place++] = 2 * weight * value;
      });
    },
  });
  const objective = (p: Float64Array) => loss.total(residuals.at(p));
  // A slope from our own differences is no fault of the caller's.
  const isEstimated = residuals.callsForJacobian > 0 && !constraints?.length;
  const checked: Timed = isEstimated ? { ...options, derivativeCheck: 'none' } : options;
  return minimizeWith(
    { start, lower, upper, objective, gradient, constraints, variableNames },
    prelude ? after(prelude, checked) : checked,
    { prelude, gaussNewton, calls: () => residuals.calls + residuals.callsForJacobian },
  );
}
