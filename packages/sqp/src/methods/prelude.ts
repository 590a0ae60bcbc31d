import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import type { Prelude } from '../requests.js';
import type { Stop } from '../verify/verdict.js';
import { atRest } from './log.js';
import { type Proposal, STALLED, type Start } from './method.js';

/** Proposes the point at which a method outside this package has stopped. There are no rows. */
export function proposalOf(
  context: Context,
  { point, states }: Start,
  { stop }: Prelude,
): Proposal {
  context.sizes.visit(point, point.gradient, context.scaling.factors);
  const best = { point, multipliers: reals(0), states };
  const record = atRest(point.objective);
  return { ...best, best, stop: stopFor(stop), curvature: undefined, record };
}

function stopFor(stop: Prelude['stop']): Stop {
  if (stop === 'converged') return { kind: 'converged' };
  return stop === 'stalled' || !stop ? STALLED : { kind: 'failed', failure: { status: stop } };
}
