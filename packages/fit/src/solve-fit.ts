import { addTransposedProduct } from '@superbasic/sparse-la/internal';
import type { Constraint, LagrangianHessian, Result } from '@superbasic/sqp';
import { minimizeWith } from '@superbasic/sqp/internal';
import { gramPattern, visitGram } from './gram.js';
import { after, type Descent, descend, type Timed } from './levenberg-marquardt.js';
import type { Loss } from './loss.js';
import { plateauAt } from './plateau.js';
import type { Residuals } from './residuals.js';
import { looseParameterAt, regularStartFor } from './valley.js';

/** The solver's verdict may send the descent on from a better point this many times. */
const MOST_ROUNDS = 3;
/** A second try has found another fit if it gains this share. */
const GAIN = 1e-6;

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
  const result = converge(residuals, loss, setting, from, options, iterations);
  return examineFit(residuals, loss, setting, result, options);
}

/** A fit that ends on a plateau or in a valley is tried again, and is not `optimal` if it stays. */
export function examineFit(
  residuals: Residuals,
  loss: Loss,
  setting: Setting,
  first: Result,
  options: Timed,
): Result {
  const cold = { ...options, warmStart: undefined };
  let result = first;
  for (let round = 1; result.status === 'optimal'; round++) {
    const plateau = plateauAt(residuals, loss, result.x);
    const edge = plateau?.edge ?? regularStartFor(residuals, loss, result);
    if (!edge) break;
    if (round <= MOST_ROUNDS) {
      const recall = residuals.forgetDifferences();
      const next = converge(residuals, loss, setting, edge, cold, result.iterations);
      const isBetter = next.status === 'optimal' && next.objective < (1 - GAIN) * result.objective;
      result = isBetter ? next : { ...result, iterations: next.iterations };
      if (isBetter) continue;
      recall();
    }
    const parameter = plateau?.parameter ?? looseParameterAt(residuals, loss, result.x, cold);
    return parameter === undefined ? result : stranded(result, parameter, !plateau, setting);
  }
  return result;
}

function stranded(
  result: Result,
  j: number,
  isValley: boolean,
  { variableNames }: Setting,
): Result {
  const [name, value] = [variableNames?.[j] ?? `x[${j}]`, result.x[j].toPrecision(6)];
  const finding = isValley
    ? `In a valley: the fit was not seen to worsen as ${name} leaves ${value} and the others follow`
    : `On a plateau: ${name} has no effect at ${value}, though it has elsewhere`;
  const message = `${finding}. Try another start, or bounds, or a model without it.`;
  return { ...result, status: 'stationary', message };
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
