import type { Result } from '@superbasic/sqp';
import type { Timed } from './levenberg-marquardt.js';
import type { Loss } from './loss.js';
import { plateauAt } from './plateau.js';
import type { Residuals } from './residuals.js';
import { looseParameterAt, regularStartFor } from './valley.js';

const MOST_RETRIES = 3;
/** A second try has found another fit if it gains this share. */
const GAIN = 1e-6;

/** Where to fit again, with what options, and after how many iterations. */
type Retry = [start: Float64Array, options: Timed, iterations: number];

/**
 * A fit that ends on a plateau or in a valley is tried again, and is not `optimal` if it stays.
 * The caller answers each retry with its result.
 */
export function* examineFit(
  residuals: Residuals,
  loss: Loss,
  first: Result,
  options: Timed,
  names?: readonly string[],
): Generator<Retry, Result, Result> {
  const cold = { ...options, warmStart: undefined };
  let result = first;
  for (let round = 1; result.status === 'optimal'; round++) {
    const plateau = plateauAt(residuals, loss, result.x);
    const edge = plateau?.edge ?? regularStartFor(residuals, loss, result, cold);
    if (!edge) break;
    if (round <= MOST_RETRIES) {
      const recall = residuals.forgetDifferences();
      const next = yield [edge, cold, result.iterations];
      const isBetter = next.status === 'optimal' && next.objective < (1 - GAIN) * result.objective;
      result = isBetter ? next : { ...result, iterations: next.iterations };
      if (isBetter) continue;
      recall();
    }
    const j = plateau?.parameter ?? looseParameterAt(residuals, loss, result.x, cold);
    return j === undefined ? result : stranded(result, j, !plateau, names?.[j]);
  }
  return result;
}

function stranded(result: Result, j: number, isValley: boolean, name = `x[${j}]`): Result {
  const value = result.x[j].toPrecision(6);
  const finding = isValley
    ? `In a valley: the fit was not seen to worsen as ${name} leaves ${value} and the others follow`
    : `On a plateau: ${name} has no effect at ${value}, though it has elsewhere`;
  const message = `${finding}. Try another start, or bounds, or a model without it.`;
  return { ...result, status: 'stationary', message };
}
