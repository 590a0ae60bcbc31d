import type { Steps } from '../requests.js';
import type { Curvature } from './curvature.js';
import { alongFace, type Examination } from './examination.js';
import { FIRST_PROBE, type Line } from './probe.js';

/** Exact curvature below this share of the objective's unit is as good as none. */
const SLIGHT = 1e-7;
/** Steps that shrink by no more than this are closing in on a point with no curvature. */
const SLOW = 0.3;

/**
 * On one side of a point of inflection the curvature is positive, however near one comes. The signs
 * of that are a curvature that is very slight, or steps that shrink slowly.
 */
export function* passInflection(
  examination: Examination,
  model: Curvature,
): Steps<Float64Array | undefined> {
  const { face, probe } = examination;
  const { negligible } = face.tolerances;
  if (model.upward.length === 0 && model.level.length > 0) return undefined;
  const soft = softLine(examination, model);
  if (soft) return yield* probe.searchBothWays(soft, negligible);
  const slow = slowLine(examination);
  return slow && (yield* probe.search(slow, FIRST_PROBE, negligible));
}

/** The softest upward direction, if its curvature is no more than may change over a probe. */
function softLine({ context, face }: Examination, model: Curvature): Line | undefined {
  const { sizes, secondDerivatives } = context;
  // Before any step, the objective has shown no variation to take its unit from.
  const unit = sizes.steps > 0 ? sizes.objective : sizes.response;
  let least = (secondDerivatives ? SLIGHT : 10 * model.probeLength) * unit;
  let softest: Line | undefined;
  for (const line of model.upward) {
    const curvature = line.curvature / face.knownLengthOf(line.direction) ** 2;
    if (curvature < least) {
      softest = line;
      least = curvature;
    }
  }
  return softest;
}

/** The way that the last two steps went, if they were alike and lay along the face. */
function slowLine(examination: Examination): Line | undefined {
  const { context, face } = examination;
  const { sizes } = context;
  const { n } = context.structure;
  let overlap = 0;
  let square = 0;
  let earlier = 0;
  for (let j = 0; j < n; j++) {
    const last = sizes.step[j] / sizes.variables[j];
    const before = sizes.previousStep[j] / sizes.variables[j];
    overlap += last * before;
    square += last * last;
    earlier += before * before;
  }
  if (!(overlap > SLOW * earlier && overlap ** 2 > (1 - SLOW ** 2) * square * earlier))
    return undefined;
  const direction = alongFace(examination, sizes.step);
  const length = face.knownLengthOf(direction);
  if (!(length > SLOW * Math.sqrt(square / n))) return undefined;
  for (let j = 0; j < n; j++) direction[j] /= length;
  face.complete(direction);
  return { direction, slope: 0, curvature: 0 };
}
