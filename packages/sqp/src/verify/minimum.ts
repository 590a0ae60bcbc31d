import { reals } from '@superbasic/sparse-la/internal';
import { LONG } from '../problem/sizes.js';
import type { Steps } from '../requests.js';
import { addMultiple } from '../vectors.js';
import { leaveBounds } from './bounds.js';
import type { Curvature } from './curvature.js';
import { type Examination, onFace } from './examination.js';
import { passInflection } from './inflection.js';
import { modelOf } from './model.js';
import type { Line } from './probe.js';
import { FIRST_ORDER_MARGIN } from './tolerances.js';

/** How often the bounds that block a step are added to the face. */
const MOST_FACES = 4;

/** What the neighbourhood of a point holds. */
export interface Neighbourhood {
  /** What the quadratic model expects a step to gain. */
  readonly gain: number;
  /** A lower point, and whether it took more than the gradient to find it. */
  readonly lower?: Float64Array;
  readonly isSaddle?: boolean;
  /** No probe raised the objective by more than its error. */
  readonly isLevel?: boolean;
  /** Every direction that was measured curves upward, so that the gain can be trusted. */
  readonly isCurved?: boolean;
}

/** Asks whether a point is a local minimum: by the gain of a Newton step, and then by probes. */
export function* seekLowerPoint(first: Examination): Steps<Neighbourhood> {
  let examination = first;
  let model = yield* modelOf(examination);
  for (let faces = 1; faces < MOST_FACES && holdsBlocking(examination, model); faces++) {
    examination = onFace(first.context, first.face, first.diagonal);
    model = yield* modelOf(examination);
  }
  const { face, probe } = examination;
  const { negligible, least } = face.tolerances;

  let { gain } = model;
  if (gain > negligible || (gain > least && face.knownLengthOf(model.step) > LONG)) {
    const line = newtonLine(examination, model);
    const lower = yield* probe.search(
      line,
      -line.slope / line.curvature,
      enoughFor(examination, gain),
    );
    if (lower) return { gain, lower };
  }
  for (const line of doubtfulLines(examination, model)) {
    const promised = -line.slope * Math.min(1, face.reach(line.direction));
    gain += promised / FIRST_ORDER_MARGIN;
    if (promised <= negligible && model.isStraight(line.direction)) continue;
    const lower = yield* probe.searchBothWays(line, enoughFor(examination, promised));
    if (lower) return { gain, lower, isSaddle: promised <= negligible };
  }
  gain += face.forgone;
  const lower =
    (yield* passInflection(examination, model)) ?? (yield* leaveBounds(examination, model));
  if (lower) return { gain, lower, isSaddle: true };
  const rises = ({ curvature, direction }: Line) =>
    curvature > negligible * face.knownLengthOf(direction) ** 2;
  const isLevel = model.count > 0 && !probe.sawRise && !model.upward.some(rises);
  return { gain, isLevel, isCurved: model.level.length === 0 };
}

function newtonLine({ face }: Examination, { step, gain }: Curvature): Line {
  const length = face.lengthOf(step);
  const direction = step.map((rate) => rate / length);
  return { direction, slope: (-2 * gain) / length, curvature: (2 * gain) / length ** 2 };
}

/** Of many directions without upward curvature: the most concave, the steepest, and a mix of all. */
function doubtfulLines({ face }: Examination, { level }: Curvature): Line[] {
  if (level.length <= 1) return level;
  const mix = (weightOf: (line: Line) => number): Line => {
    const direction = reals(face.sizes.length);
    for (const line of level)
      addMultiple(direction, weightOf(line), line.direction, direction.length);
    const length = face.lengthOf(direction);
    const slope = level.reduce((sum, line) => sum + weightOf(line) * line.slope, 0) / length;
    return { direction: direction.map((rate) => rate / length), slope, curvature: 0 };
  };
  const concave = level.reduce((a, b) => (b.curvature < a.curvature ? b : a));
  const isSloped = level.some(({ slope }) => -slope > face.tolerances.negligible);
  return [...(concave.curvature < 0 ? [concave] : []), mix(({ slope }) => (isSloped ? -slope : 1))];
}

/** If bounds stop a step before it has gained anything, they join the face. */
function holdsBlocking(examination: Examination, model: Curvature): boolean {
  const { face } = examination;
  const { negligible } = face.tolerances;
  if (model.blocked) return face.holdBlocking(model.blocked, model.probeLength);
  const lines =
    model.gain > negligible ? [newtonLine(examination, model), ...model.level] : model.level;
  return lines.some(
    ({ direction, slope }) =>
      -slope > negligible && face.holdBlocking(direction, negligible / -slope),
  );
}

/** In a curved valley, a straight step finds only a little of a large gain. */
function enoughFor({ face }: Examination, expected: number): number {
  const { negligible, least } = face.tolerances;
  if (expected > FIRST_ORDER_MARGIN * negligible) return negligible / FIRST_ORDER_MARGIN ** 2;
  return expected > least && expected <= negligible ? least : negligible;
}
