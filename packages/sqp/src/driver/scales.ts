import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import { curvaturesAt } from '../problem/curvatures.js';
import type { Point } from '../problem/point.js';
import type { Steps } from '../requests.js';

/** At first, variables keep the caller's units unless some size is further than this from 1. */
const LATITUDE = 1e4;
/** The most variables that are surveyed at the start, when they have given derivatives. */
const FEW_VARIABLES = 20;

/** By the start, the bounds and the linear rows. */
export function scaleBeforeEvaluating(
  { scaling, sizes }: Context,
  point: Point,
  first: boolean,
): void {
  scaling.fitTo(point, sizes.variables, first ? LATITUDE : Math.sqrt(LATITUDE));
}

/** By the functions' response as well. A later attempt has that from the one before. */
export function* scaleAt(context: Context, point: Point, first: boolean): Steps<void> {
  const { structure, scaling, settings, sizes, run, evaluator } = context;
  const { n, m, nonlinearVariables } = structure;
  const isLopsided = spreadOfSlopes(context, point) > LATITUDE;
  if (settings.scaling === 'auto' && (evaluator.differences || (first && isLopsided))) {
    const doubtful = () =>
      nonlinearVariables.length <= FEW_VARIABLES ? [...nonlinearVariables] : [];
    const curvatures = yield* curvaturesAt(context, point, reals(m), 1, doubtful);
    sizes.fit(point, curvatures, scaling.factors);
  }
  scaling.fitTo(
    point,
    sizes.variables,
    first && !scaling.scalesVariables ? LATITUDE : Math.sqrt(LATITUDE),
  );
  if (settings.scaling === 'none' || !run.observer?.scaled) return;
  const columns = scaling.factors.slice(0, n).map((factor) => 1 / factor);
  run.observer.scaled(columns, scaling.factors.slice(n));
}

/** The ratio of the largest to the least change that a variable's size makes in the objective. */
function spreadOfSlopes({ structure, scaling, sizes }: Context, { gradient }: Point): number {
  let least = Infinity;
  let most = 0;
  for (const j of structure.nonlinearVariables) {
    const change = Math.abs(gradient[j]) * scaling.factors[j] * sizes.variables[j];
    if (change > 0) {
      least = Math.min(least, change);
      most = Math.max(most, change);
    }
  }
  return most / least;
}
