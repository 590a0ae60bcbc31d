import { LONG } from '../problem/sizes.js';
import type { Steps } from '../requests.js';
import { Curvature } from './curvature.js';
import { alongFace, type Examination } from './examination.js';
import { FIRST_ORDER_MARGIN } from './tolerances.js';
import { untriedVariables } from './untried.js';

/** The directions that are worth measuring after a short run. A long one is allowed more. */
const MOST_DIRECTIONS = 10;

/** Measures as much of the curvature as it takes, or as the run can afford. */
export function* modelOf(examination: Examination): Steps<Curvature> {
  const { context, face, tangent, probe, diagonal } = examination;
  const model = new Curvature(context, face, tangent, probe, diagonal);
  if (!context.secondDerivatives) {
    yield* measureByGradients(examination, model);
    // A slope is only allowed a margin because curvature usually cuts its gain short.
    if (model.upward.length === 0 && model.level.length > 0)
      yield* model.followGradient(face.tolerances.negligible, MOST_DIRECTIONS);
  } else if (tangent.isNewton) {
    yield* model.followLowest(tangent.isConvex ? 2 : MOST_DIRECTIONS);
    yield* model.followGradient(face.tolerances.negligible / FIRST_ORDER_MARGIN, MOST_DIRECTIONS);
  } else {
    // There are few variables, and a product costs no evaluation, so every direction is measured.
    yield* model.followGradient(0, Infinity);
    while (yield* model.sampleAcross([]));
  }
  return model;
}

/** Each direction costs a gradient, so they go where there is cause for doubt. */
function* measureByGradients(examination: Examination, model: Curvature): Steps<void> {
  const { context, face, diagonal } = examination;
  const { sizes, structure } = context;
  const { point, held, rates, tolerances } = face;
  const { dimension } = examination.tangent;
  yield* model.tryUncurved();

  const hasVanished =
    face.weight > 0 && Math.abs(point.objective) <= tolerances.negligible && sizes.steps > 2;
  if (!hasVanished) {
    // A variable that its curvature makes small may yet have far to go, along a valley.
    let stretch = 1;
    for (const j of structure.nonlinearVariables)
      if (!held[j]) stretch = Math.max(stretch, sizes.extent(j, point.x[j]) / sizes.variables[j]);
    const alone = diagonal.map((curvature, j) =>
      held[j] || !curvature ? 0 : rates[j] / curvature,
    );
    const allowed = face.knownLengthOf(alone) > LONG ? tolerances.least : tolerances.negligible;
    const most = MOST_DIRECTIONS + sizes.steps / 4;
    yield* model.followGradient((FIRST_ORDER_MARGIN * allowed) / stretch, most);
  }

  const untried = untriedVariables(context, face).filter((j) => !held[j]);
  // A cold start that was never left has cost nothing yet, and is very often a saddle.
  const isUnmoved = sizes.variation === 0 && !context.run.warmStart;
  // Conjugate gradients need about as many directions as the method needed steps.
  const needed = isUnmoved ? Infinity : MOST_DIRECTIONS + sizes.steps;
  if (untried.length > 0)
    return yield* model.followRandom(untried, Math.min(needed, MOST_DIRECTIONS ** 2));
  // Short steps that closed in from every side have shown that the point attracts.
  const { slopes = [] } = sizes;
  const latest = slopes.slice(Math.max(0, slopes.length - 1 - sizes.shortSteps), -1);
  if (latest.length >= dimension && model.spanOf(latest).length === dimension) return;
  // Directions that never showed a slope may be a plane of symmetry, which no method leaves.
  const seen = model.spanOf(slopes);
  const isPartial = seen.length > 0 && seen.length < dimension;
  yield* model.sampleAcross(
    isPartial ? seen : [sizes.step, sizes.previousStep].map((step) => alongFace(examination, step)),
  );
}
