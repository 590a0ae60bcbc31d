import { Model, type Scope } from '@superbasic/model';
import { evaluatorOf } from '../evaluator.js';

export type Formulas = (x: Float64Array) => Float64Array;

/**
 * The values of a formula over a loop such as `i in 0..9`, at any point of a model. They are
 * compiled as further rows of a copy of the model.
 */
export function formulasOver(text: string, where: Scope, loop: string, formula: string): Formulas {
  const copy = new Model(`${text}\n_probe[${loop}]: (${formula}) == 0`, { where });
  const first = copy.contents.constraints.findIndex(({ name }) => name.startsWith('_probe['));
  const problem = copy.problem();
  const { rowLower = [] } = problem;
  const evaluate = evaluatorOf(problem);
  // A row's constant term is in its bounds.
  return (x) =>
    evaluate(x)
      .constraints.subarray(first)
      .map((value, k) => value - rowLower[first + k]);
}
