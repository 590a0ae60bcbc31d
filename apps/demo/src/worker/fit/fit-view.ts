import { FormulaError, InputError, type Solution, type Variable } from '@superbasic/model';
import type { FitView, Point } from '../../protocol.js';
import type { TextModel } from '../text-models.js';
import { curveAt, type FitShape, fitShapeOf } from './shape.js';
import { valuesOver } from './values-over.js';

const MOST_PARAMETERS = 30;
const MOST_DRAWN = 2000;
const CURVE_POINTS = 240;

/** The picture of a model whose objective is a fit to data. Other models have none. */
export function fitViewOf(text: string, kept: TextModel, solution: Solution): FitView | undefined {
  const { variables } = kept.model.contents;
  if (variables.length > MOST_PARAMETERS || solution.status === 'infeasible') return undefined;
  const shape = fitShapeOf(
    text,
    (list) => !variables.some(({ name }) => name.startsWith(`${list}[`)),
  );
  try {
    return shape && viewOf(shape, text, kept, solution);
  } catch (error) {
    // The further rows may take a large model past the limits of text. Its answer stands.
    if (error instanceof FormulaError) return undefined;
    throw error;
  }
}

function viewOf(shape: FitShape, text: string, kept: TextModel, solution: Solution) {
  const { x } = solution;
  const { index, first, last, abscissa, observed } = shape;
  const { model, data } = kept;
  const where = Object.fromEntries(data.lists);
  const overData = (formula: string) =>
    valuesOver(text, where, `${index} in ${first}..${last}`, formula, x);
  const places = overData(abscissa ? `${abscissa}[${index}]` : index);
  const values = overData(`${observed}[${index}]`);
  const fitted = overData(shape.curve);
  if (
    places.length === 0 ||
    ![places, values, fitted].every((list) => list.every(Number.isFinite))
  ) {
    return undefined;
  }

  const stride = Math.ceil(places.length / MOST_DRAWN);
  const drawn = [...places.keys()].filter((k) => k % stride === 0);
  const smooth = () => {
    const grid = gridOver(places);
    const loop = `_k in 0..${CURVE_POINTS - 1}`;
    const heights = valuesOver(text, { ...where, _at: grid }, loop, curveAt(shape, '_at[_k]'), x);
    return grid.map((place, k): Point => [place, heights[k]]);
  };
  const labelOf = (name: string) => data.headers.get(name) ?? name;
  return {
    labels: [labelOf(abscissa ?? index), labelOf(observed)],
    count: places.length,
    points: drawn.map((k): Point => [places[k], values[k]]),
    residuals: drawn.map((k): Point => [places[k], values[k] - fitted[k]]),
    curve: abscissa ? smooth() : drawn.map((k): Point => [places[k], fitted[k]]),
    errors: standardErrors(solution, model.contents.variables),
  } satisfies FitView;
}

/** Only the optimum of a sum of squares has them. */
function standardErrors(solution: Solution, variables: readonly Variable[]) {
  try {
    return Float64Array.from(variables, (variable) => solution.standardError(variable));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function gridOver(places: Float64Array): number[] {
  const sorted = places.slice().sort();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const step = (most - least) / (CURVE_POINTS - 1);
  return Array.from({ length: CURVE_POINTS }, (_, k) => least + k * step);
}
