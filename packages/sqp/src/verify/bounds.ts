import { reals } from '@superbasic/sparse-la/internal';
import type { Steps } from '../requests.js';
import { addMultiple, dot } from '../vectors.js';
import { type Curvature, negate } from './curvature.js';
import type { Examination } from './examination.js';

/** The most bounds that are tried one at a time. */
const MOST_TRIED = 8;
const FIRST_PROBE = 0.1;
const SHORT_PROBE = 1e-3;

/** A variable within this share of its size from a bound has all but reached it. */
const ALMOST = 1e-6;

/**
 * Beside a singularity, as of log(x) at 0, the objective falls for ever over a distance that looks
 * like nothing. So variables that stop just short of a bound are taken most of the way there.
 */
export function* plungesAtBound({ context, face, probe }: Examination): Steps<boolean> {
  const { structure, scaling, sizes, settings } = context;
  const { point, rates } = face;
  const step = reals(structure.n);
  let isShort = false;
  for (const j of structure.nonlinearVariables) {
    const room = (rates[j] > 0 ? scaling.lower[j] : scaling.upper[j]) - point.values[j];
    if (room === 0 || Math.abs(room) > ALMOST * sizes.extent(j, point.x[j]) * scaling.factors[j])
      continue;
    step[j] = (1 - ALMOST) * room;
    isShort = true;
  }
  if (!isShort) return false;
  const change = face.changeTo(yield* probe.evaluate(step, 1, false));
  // The slope beside a singularity inflates the objective's unit.
  const unit = Math.min(sizes.objective, Math.max(sizes.variation, Math.abs(point.objective)));
  const enough = Math.sqrt(settings.optimalityTolerance) * unit;
  return change < -(enough + settings.functionPrecision * Math.abs(point.objective));
}

/**
 * A bound with a zero multiplier holds nothing, and the objective may curve down away from it. No
 * quick test covers every way of leaving several such bounds. These are tried: each alone, those
 * together that do not curve upward alone, all together, and then those that draw one another on.
 */
export function* leaveBounds(
  examination: Examination,
  model: Curvature,
): Steps<Float64Array | undefined> {
  const { context, face, diagonal } = examination;
  const { n } = context.structure;
  const weak: number[] = [];
  for (let j = 0; j < face.inward.length; j++) if (face.inward[j]) weak.push(j);
  if (weak.length === 0) return undefined;

  const curvatureOf = (j: number) => (j < n ? diagonal[j] * face.sizes[j] ** 2 || 0 : 0);
  weak.sort((a, b) => curvatureOf(a) - curvatureOf(b));
  const concave = weak.filter((j) => curvatureOf(j) < 0);
  const level = weak.filter((j) => curvatureOf(j) <= 0);
  const alone = weak.slice(0, MOST_TRIED).map((j) => [j]);
  const sets = [concave, ...alone, level, weak];
  const tried = new Set(['']);
  for (const set of sets) {
    if (tried.has(set.join())) continue;
    tried.add(set.join());
    const lower = yield* leave(examination, model, set);
    if (lower) return lower;
  }
  const drawn = weak.length > 2 ? yield* drawnOn(examination, model, weak) : [];
  return tried.has(drawn.join()) ? undefined : yield* leave(examination, model, drawn);
}

/** Of variables that have left their bounds together, those whose slopes then point further inward. */
function* drawnOn(examination: Examination, model: Curvature, set: number[]): Steps<number[]> {
  const { context, face, probe } = examination;
  const direction = wayOff(examination, model, set);
  if (!direction) return [];
  const t = Math.min(SHORT_PROBE / face.knownLengthOf(direction), face.reach(direction));
  const trial = t > 0 && (yield* probe.at(direction, t, true));
  if (!trial) return [];
  const slopes = reals(context.structure.n);
  face.gradientAt(trial, slopes);
  return set.filter((j) => face.inward[j] * (slopes[j] - face.rates[j]) < 0);
}

function* leave(
  examination: Examination,
  model: Curvature,
  set: readonly number[],
): Steps<Float64Array | undefined> {
  const { context, face, probe } = examination;
  const { structure, secondDerivatives } = context;
  const { negligible } = face.tolerances;
  const direction = wayOff(examination, model, set);
  if (!direction) return undefined;
  const product = reals(structure.n);
  secondDerivatives?.multiply(direction, product);
  const curvature = dot(direction, product, structure.n);
  if (curvature > 2 * negligible) return undefined;
  const slope = dot(face.rates, direction, direction.length);
  return yield* probe.search({ direction, slope, curvature }, FIRST_PROBE, negligible);
}

/** Moves these variables and rows off their bounds, with the free ones following as best they can. */
function wayOff(
  { context, face, tangent }: Examination,
  model: Curvature,
  set: readonly number[],
): Float64Array | undefined {
  const { n } = context.structure;
  const { inward, sizes } = face;
  const direction = reals(sizes.length);
  for (const j of set) if (j < n) direction[j] = inward[j] * sizes[j];
  face.complete(direction);
  const moves = direction.slice(n).map((rate) => -rate);
  for (const j of set) if (j >= n) moves[j - n] += inward[j] * sizes[j];
  const force = reals(n);
  if (tangent.isNewton) context.secondDerivatives?.multiply(direction, force);
  negate(force);
  const follow = reals(sizes.length);
  tangent.solve(force, moves, follow);
  addMultiple(direction, 1, follow, n);
  return model.conjugate(direction) && !model.isStraight(direction) ? direction : undefined;
}
