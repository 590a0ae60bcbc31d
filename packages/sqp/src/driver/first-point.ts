import { copyOf, reals } from '@superbasic/sparse-la/internal';
import type { Programs } from '../methods/method.js';
import type { Context } from '../problem/context.js';
import { perturbed, pushed } from '../problem/perturbation.js';
import type { Point } from '../problem/point.js';
import { seededRandom } from '../random.js';
import type { Steps } from '../requests.js';
import { undefinedAt } from '../verify/culprits.js';
import type { Ending } from '../verify/verdict.js';
import { endingOf } from '../verify/verifier.js';
import { type LinearPhase, placeAt } from './linear-phase.js';

const MOST_PERTURBATIONS = 60;
const MARGINS = [1e-2, 1e-4, 1e-7, 0];

/**
 * Moves `point` from where it was placed to one that meets the linear rows and at which the
 * functions and their derivatives are defined. Returns an ending if there is none to be found.
 */
export function* findFirstPoint(
  context: Context,
  point: Point,
  phase: LinearPhase,
  programs: Programs | undefined,
): Steps<Ending | undefined> {
  const { structure, settings, sizes } = context;
  const start = copyOf(point.x);
  const failure =
    phase.project() === 'optimal' ? undefined : meetLinearRows(context, point, phase, programs);
  if (failure) return failure;
  if (yield* isDefined(context, point)) return undefined;

  const centre = copyOf(point.x);
  const moved = centre.some((x, j) => x !== start[j]);
  const ending = undefinedAt(context, point, moved ? 'first-feasible-point' : 'first-point');
  const random = seededRandom();
  let tightness = 0;
  for (let attempt = 1; settings.restartLimit > 0 && attempt <= MOST_PERTURBATIONS; attempt++) {
    // Functions fail most often on a bound, which is just where a projection tends to land.
    placeAt(context, point, perturbed(centre, structure, attempt, random, sizes.variables));
    while (tightness < MARGINS.length && phase.project(MARGINS[tightness]) !== 'optimal')
      tightness++;
    if (tightness === MARGINS.length) break;
    if (yield* isDefined(context, point)) return undefined;
  }
  placeAt(context, point, centre);
  return ending;
}

/**
 * The same, strictly inside the bounds. Formulas may start off the linear rows, as that saves a
 * projection and leaves more room. Returns false if no such point is to hand.
 */
export function* findInteriorPoint(
  context: Context,
  point: Point,
  phase: LinearPhase,
): Steps<boolean> {
  const { structure, scaling } = context;
  const { lower, upper, factors } = scaling;
  const start = copyOf(point.x);
  placeAt(
    context,
    point,
    start.map((x, j) => pushed(x * factors[j], lower[j], upper[j]) / factors[j]),
  );
  context.keepsLinearRows = !(structure.source.isFormula && (yield* isDefined(context, point)));
  if (!context.keepsLinearRows) return true;
  const hasRoom = MARGINS.some((margin) => margin > 0 && phase.project(margin) === 'optimal');
  if (hasRoom && (yield* isDefined(context, point))) return true;
  placeAt(context, point, start);
  return false;
}

/** Where the projection fails, `qp` finds either some point that meets the rows or a proof of none. */
function meetLinearRows(
  context: Context,
  point: Point,
  { states }: LinearPhase,
  programs: Programs | undefined,
): Ending | undefined {
  if (!programs) return { status: 'stalled', cause: 'subproblem' };
  const { n } = context.structure;
  const { factors } = context.scaling;
  const start = {
    point,
    states,
    multipliers: undefined,
    warm: false,
    curvature: undefined,
    budget: Infinity,
  };
  const end = reals(n);
  const finding = programs.meetRows(context, start, end);
  if (finding.status !== 'optimal') return endingOf(context, finding);
  placeAt(
    context,
    point,
    end.map((value, j) => value / factors[j]),
  );
  return undefined;
}

export function* isDefined({ evaluator }: Context, point: Point): Steps<boolean> {
  return (yield* evaluator.evaluate(point, true)) && (yield* evaluator.differentiate(point));
}
