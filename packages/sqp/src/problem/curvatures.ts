import { bytes, reals } from '@superbasic/sparse-la/internal';
import type { Steps } from '../requests.js';
import type { Context } from './context.js';
import { colourColumns } from './derivatives/colouring.js';
import { entryColumn, entryCount, entryRow } from './derivatives/entries.js';
import { Stencil } from './derivatives/stencil.js';
import { Survey } from './derivatives/survey.js';
import type { Point } from './point.js';

/** A survey still holds within this share of each variable's size. */
const NEAR = 1e-2;

/**
 * The diagonal of the Hessian of weight * f - pi'c, in the caller's units. It comes from the
 * caller, from the differences, or from a survey of the `doubtful` variables. For the rest, the
 * last steps give its size but not its sign, and before any step it is NaN.
 */
export function* curvaturesAt(
  context: Context,
  point: Point,
  multipliers: Float64Array,
  weight: number,
  doubtful: () => readonly number[],
): Steps<Float64Array> {
  const { structure, scaling, settings, evaluator, secondDerivatives, sizes, oracle } = context;
  if (secondDerivatives) {
    yield* secondDerivatives.evaluate(point, multipliers, weight);
    return secondDerivatives.diagonal();
  }
  const { n, sign, nonlinearVariables } = structure;
  const curvatures = reals(n);
  const isSurveyed = bytes(n);
  const add = (survey: Survey, flags: Uint8Array) => {
    for (let entry = 0; entry < flags.length; entry++) {
      if (!flags[entry]) continue;
      const [i, j] = [entryRow(structure, entry), entryColumn(structure, entry)];
      const factor = i < 0 ? weight * sign : -multipliers[i] * scaling.factors[n + i];
      curvatures[j] += factor * survey.curvatures[entry];
      isSurveyed[j] = 1;
    }
  };

  const { differences } = evaluator;
  const isNear = (x: number, j: number) => Math.abs(x - point.x[j]) <= NEAR * sizes.variables[j];
  if (differences && !settings.fixedIntervals && !differences.surveyedAt?.every(isNear)) {
    yield* differences.refine(point);
    point.assembleDerivatives();
  }
  if (differences?.surveyedAt) add(differences.survey, differences.estimated);
  const wanted = new Set(doubtful().filter((j) => !isSurveyed[j]));
  if (wanted.size > 0) {
    const flags = bytes(entryCount(structure)).map((_, entry) =>
      Number(wanted.has(entryColumn(structure, entry))),
    );
    const survey = new Survey(structure, new Stencil(structure, oracle), evaluator.noise);
    const intervals = sizes.variables.map(
      (size, j) => settings.centralDifferenceInterval * Math.min(size, sizes.extent(j, point.x[j])),
    );
    yield* survey.tune(point, colourColumns(structure, flags), intervals);
    add(survey, flags);
  }
  for (const j of nonlinearVariables) {
    // The steps say nothing of the curvature of the violations alone.
    if (!isSurveyed[j])
      curvatures[j] = (weight * sizes.responses[j]) / sizes.variables[j] || Number.NaN;
  }
  return curvatures;
}
