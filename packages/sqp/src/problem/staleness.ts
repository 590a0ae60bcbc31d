import type { Steps } from '../requests.js';
import type { Context } from './context.js';
import { curvaturesAt } from './curvatures.js';
import type { PrimalDual } from './point.js';

/** Whether the scales no longer fit, so that a failure under them proves nothing. */
export function* areScalesStale(
  context: Context,
  { point, multipliers }: PrimalDual,
): Steps<boolean> {
  const { scaling, sizes, settings } = context;
  if (settings.scaling !== 'auto') return false;
  sizes.fit(point, yield* curvaturesAt(context, point, multipliers, 1, () => []), scaling.factors);
  return scaling.isStaleAt(point, sizes.variables);
}
