import { FormulaError } from '@superbasic/model';
import type { Result } from '@superbasic/sqp';
import type { FitView, Point } from '../../protocol.js';
import type { TextModel } from '../text-models.js';
import { formulasOver } from './formulas.js';
import { curveAt, type FitShape, fitShapeOf } from './shape.js';
import { standardErrorsAt } from './standard-errors.js';

const MOST_PARAMETERS = 30;
const MOST_DRAWN = 2000;
const CURVE_POINTS = 240;

/** The picture of a model whose objective is a fit to data. Other models have none. */
export function fitViewOf(text: string, kept: TextModel, result: Result): FitView | undefined {
  const { variables } = kept.model.contents;
  if (variables.length > MOST_PARAMETERS || result.status === 'infeasible') return undefined;
  const shape = fitShapeOf(
    text,
    (list) => !variables.some(({ name }) => name.startsWith(`${list}[`)),
  );
  try {
    return shape && viewOf(shape, text, kept, result);
  } catch (error) {
    // The further rows may take a large model past the limits of text. Its answer stands.
    if (error instanceof FormulaError) return undefined;
    throw error;
  }
}

function viewOf(shape: FitShape, text: string, kept: TextModel, { x, status }: Result) {
  const { index, first, last, abscissa, observed } = shape;
  const { model, data } = kept;
  const where = Object.fromEntries(data.lists);
  const overData = (formula: string) =>
    formulasOver(text, where, `${index} in ${first}..${last}`, formula);
  const places = overData(abscissa ? `${abscissa}[${index}]` : index)(x);
  const values = overData(`${observed}[${index}]`)(x);
  const fitted = overData(shape.curve)(x);
  if (places.length === 0 || ![places, fitted].every((list) => list.every(Number.isFinite))) {
    return undefined;
  }

  const stride = Math.ceil(places.length / MOST_DRAWN);
  const drawn = [...places.keys()].filter((k) => k % stride === 0);
  const smooth = () => {
    const grid = gridOver(places);
    const loop = `_k in 0..${CURVE_POINTS - 1}`;
    const heights = formulasOver(text, { ...where, _at: grid }, loop, curveAt(shape, '_at[_k]'))(x);
    return grid.map((place, k): Point => [place, heights[k]]);
  };
  const hasErrors = shape.isLeastSquares && status === 'optimal' && places.length > x.length;
  const errors = hasErrors
    ? standardErrorsAt(x, overData(shape.residual), model.problem())
    : undefined;
  const labelOf = (name: string) => data.headers.get(name) ?? name;
  return {
    labels: [labelOf(abscissa ?? index), labelOf(observed)],
    count: places.length,
    points: drawn.map((k): Point => [places[k], values[k]]),
    residuals: drawn.map((k): Point => [places[k], values[k] - fitted[k]]),
    curve: abscissa ? smooth() : drawn.map((k): Point => [places[k], fitted[k]]),
    errors,
  } satisfies FitView;
}

function gridOver(places: Float64Array): number[] {
  const sorted = places.slice().sort();
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const step = (most - least) / (CURVE_POINTS - 1);
  return Array.from({ length: CURVE_POINTS }, (_, k) => least + k * step);
}
