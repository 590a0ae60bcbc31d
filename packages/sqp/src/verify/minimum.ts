import type { Context } from '../problem/context.js';
import type { Steps } from '../requests.js';
import { addMultiple, dot } from '../vectors.js';
import { leaveBounds } from './bounds.js';
import { Curvature, negate } from './curvature.js';
import { type Examination, onFace } from './examination.js';
import type { Face } from './face.js';
import type { Line } from './probe.js';
import type { Tangent } from './tangent/tangent.js';
import { FIRST_ORDER_MARGIN } from './tolerances.js';

/** How often the bounds that block a step are added to the face. */
const MOST_FACES = 4;
/** The directions that are worth measuring after a short run. A long one is allowed more. */
const MOST_DIRECTIONS = 10;
const LONG = 1e-2;
/** The first length of a probe along which the model says nothing. */
const FIRST_PROBE = 0.3;
/** Steps that shrink by no more than this are closing in on a point with no curvature. */
const SLOW = 0.3;

/** What the neighbourhood of a point holds. */
export interface Neighbourhood {
  /** What the quadratic model expects a step to gain. */
  readonly gain: number;
  /** A lower point, and whether it took more than the gradient to find it. */
  readonly lower?: Float64Array;
  readonly isSaddle?: boolean;
  /** No probe changed the objective at all. */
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

  let gain = model.gain;
  if (gain > negligible || (gain > least && isLong(examination, model.step))) {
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
    const lower = yield* eitherWay(examination, line, enoughFor(examination, promised));
    if (lower) return { gain, lower, isSaddle: promised <= negligible };
  }
  const lower =
    (yield* passInflection(examination, model)) ?? (yield* leaveBounds(examination, model));
  if (lower) return { gain, lower, isSaddle: true };
  const isLevel = model.upward.length === 0 && model.count > 0 && !probe.sawChange;
  return { gain, isLevel, isCurved: model.level.length === 0 };
}

/** Whether a step moves some variable by a good part of its size. */
function isLong({ context: { sizes, scaling } }: Examination, step: Float64Array): boolean {
  return sizes.variables.some((size, j) => Math.abs(step[j]) > LONG * size * scaling.factors[j]);
}

/** Measures as much of the curvature as it takes, or as the run can afford. */
function* modelOf(examination: Examination): Steps<Curvature> {
  const { context, face, tangent, probe, diagonal } = examination;
  const { sizes, secondDerivatives, structure } = context;
  const { negligible } = face.tolerances;
  const model = new Curvature(context, face, tangent, probe, diagonal);
  if (secondDerivatives && !tangent.isNewton) {
    yield* model.followGradient(0, Infinity);
    yield* model.explore(Infinity, []);
  } else if (secondDerivatives) {
    yield* model.followGradient(negligible / FIRST_ORDER_MARGIN, MOST_DIRECTIONS);
    yield* model.explore(tangent.isConvex ? 1 : MOST_DIRECTIONS, []);
  } else {
    // A variable that its curvature makes small may yet have far to go, along a valley.
    let stretch = 1;
    for (const j of structure.nonlinearVariables)
      if (!face.held[j])
        stretch = Math.max(stretch, sizes.extent(j, face.point.x[j]) / sizes.variables[j]);
    const most = MOST_DIRECTIONS + sizes.steps / 4;
    const hasVanished =
      face.weight > 0 && Math.abs(face.point.objective) <= negligible && sizes.steps > 2;
    yield* model.tryUncurved();
    const alone = diagonal.map((curvature, j) =>
      face.held[j] || !curvature ? 0 : face.rates[j] / curvature,
    );
    const allowed = isLong(examination, alone) ? face.tolerances.least : negligible;
    if (!hasVanished) yield* model.followGradient((FIRST_ORDER_MARGIN * allowed) / stretch, most);
    const explored = [sizes.step, sizes.previousStep].map((step) =>
      alongFace(context, face, tangent, step),
    );
    yield* model.explore(mayBeSymmetric(context, face) ? MOST_DIRECTIONS / 2 : 1, explored);
  }
  return model;
}

/** Whether a variable has never moved, or two have moved as one. The path then proves little. */
function mayBeSymmetric({ structure, sizes }: Context, face: Face): boolean {
  const free = structure.nonlinearVariables.filter((j) => !face.held[j]);
  const moves = Float64Array.from(free, (j) => sizes.travelled[j]).sort();
  return moves.some((move, k) => move - (moves[k - 1] ?? 0) <= 1e-6 * move);
}

/** The nearest direction on the face to a step in the caller's units. */
function alongFace(
  { structure, scaling }: Context,
  face: Face,
  tangent: Tangent,
  step: Float64Array,
): Float64Array {
  const direction = new Float64Array(face.sizes.length);
  for (let j = 0; j < structure.n; j++)
    direction[j] = face.held[j] ? 0 : step[j] * scaling.factors[j];
  face.complete(direction);
  const normal = new Float64Array(direction.length);
  tangent.solve(undefined, direction.subarray(structure.n), normal);
  for (let j = 0; j < structure.n; j++) direction[j] -= normal[j];
  return direction;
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
    const direction = new Float64Array(face.sizes.length);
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

function* eitherWay(
  { probe }: Examination,
  line: Line,
  enough: number,
): Steps<Float64Array | undefined> {
  const lower = yield* probe.search(line, FIRST_PROBE, enough);
  if (lower) return lower;
  negate(line.direction);
  return yield* probe.search({ ...line, slope: -line.slope }, FIRST_PROBE, enough);
}

/**
 * On one side of a point of inflection the curvature is positive, however near one comes. The signs
 * of that are steps that shrink slowly, or a curvature no larger than its change over the probe.
 */
function* passInflection(
  examination: Examination,
  model: Curvature,
): Steps<Float64Array | undefined> {
  const { context, face, tangent, probe } = examination;
  const { sizes, structure, secondDerivatives } = context;
  const { negligible } = face.tolerances;
  if (model.upward.length === 0) return undefined;
  const softest = model.upward.reduce((a, b) => (b.curvature < a.curvature ? b : a));
  if (!secondDerivatives && softest.curvature < 10 * model.probeLength * sizes.objective)
    return yield* eitherWay(examination, softest, negligible);

  const [last, before] = [sizes.step, sizes.previousStep].map((step) =>
    step.map((move, j) => move / sizes.variables[j]),
  );
  const overlap = dot(last, before, structure.n);
  const [square, earlier] = [dot(last, last, structure.n), dot(before, before, structure.n)];
  if (!(overlap > SLOW * earlier && overlap ** 2 > (1 - SLOW ** 2) * square * earlier))
    return undefined;
  const direction = alongFace(context, face, tangent, sizes.step);
  const length = face.lengthOf(direction);
  if (!(length > SLOW * Math.sqrt(square / structure.n))) return undefined;
  for (let j = 0; j < structure.n; j++) direction[j] /= length;
  face.complete(direction);
  return yield* probe.search({ direction, slope: 0, curvature: 0 }, FIRST_PROBE, negligible);
}
