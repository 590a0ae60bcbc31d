import { Model, type Scope } from '@superbasic/model';
import { evaluatorOf } from '../evaluator.js';

/**
 * The values at x of a formula over a loop such as `i in 0..9`. They are compiled as further rows of
 * a copy of the model, so that the model that is kept for the sliders does not grow.
 */
export function valuesOver(
  text: string,
  where: Scope,
  loop: string,
  formula: string,
  x: Float64Array,
): Float64Array {
  const copy = new Model(`${text}\n_probe[${loop}]: (${formula}) == 0`, { where });
  const first = copy.contents.constraints.findIndex(({ name }) => name.startsWith('_probe['));
  const problem = copy.problem();
  const { rowLower = [] } = problem;
  const rows = evaluatorOf(problem)(x).constraints.subarray(first);
  // A row's constant term is in its bounds.
  return rows.map((value, k) => value - rowLower[first + k]);
}
