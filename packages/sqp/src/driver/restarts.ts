import { outranks } from '../methods/incumbent.js';
import type { Settings } from '../options.js';
import { Halt } from '../problem/oracle.js';
import { displaced } from '../problem/perturbation.js';
import { seededRandom } from '../random.js';
import type { Steps } from '../requests.js';
import { mayBeSaddle } from '../verify/saddle.js';
import type { Attempt } from './attempt.js';

/** How far each restart in turn moves, relative to 1 + |x|. */
const RADII = [0.1, 1, 3];

export interface Restart {
  readonly start: Float64Array;
  readonly settings: Settings;
}

/**
 * Where and how to try again, if at all. A failure may be the fault of a symmetric or degenerate
 * start, and a stationary point may be a saddle; a random move cures both. `tries` counts from 0.
 */
export function* planRestart(
  kept: Attempt,
  latest: Attempt,
  settings: Settings,
  tries: number,
): Steps<Restart | undefined> {
  const { context, descent, ending, shown } = kept;
  const { structure } = context;
  if (tries >= settings.restartLimit || !descent || isHalted(latest)) return undefined;
  const around = (x: ArrayLike<number>, radius: number) =>
    displaced(x, structure, radius, 0.5, seededRandom(97_760_055 * ((tries % 20) + 1)));

  if (ending.status === 'optimal') {
    try {
      const suspect = kept === latest && (yield* mayBeSaddle(context, descent));
      return suspect ? { start: around(shown.point.x, RADII[0]), settings } : undefined;
    } catch (halt) {
      if (halt instanceof Halt) return undefined;
      throw halt;
    }
  }
  const isProven = ending.status === 'unbounded' || ending.status === 'wrong-derivatives';
  if (isProven || structure.nonlinearVariables.length === 0) return undefined;

  // Every other try goes back to the caller's start, and with the other kind of Hessian.
  const afresh = tries % 2 === 1;
  const centre =
    afresh || ending.cause === 'violation-limit' ? structure.source.start : shown.point.x;
  // Long steps that made light of the rows may be what led into the trap.
  const penaltyParameter = Math.max(settings.penaltyParameter, 100 * descent.convergence.magnitude);
  const cautious = { ...settings, stepLimit: settings.stepLimit / 20, penaltyParameter };
  const swap = afresh && settings.hessian === 'auto' && !structure.isQuadratic;
  return {
    start: around(centre, RADII[tries % RADII.length]),
    settings: swap ? { ...cautious, hessian: 'quasi-newton' } : cautious,
  };
}

export function needsRescaling({ context, ending, resume, descent }: Attempt): boolean {
  const failed = ending.status === 'infeasible' || ending.status === 'stalled';
  return (
    failed &&
    ending.cause !== 'violation-limit' &&
    descent !== undefined &&
    context.scaling.isStaleAt(resume.point)
  );
}

export function isHalted({ ending: { status } }: Attempt): boolean {
  return status === 'stopped' || status.endsWith('-limit');
}

/**
 * The attempt to keep: the one whose point is clearly better, and otherwise the one that reached a
 * verdict. So a poor optimum never displaces a better point, nor a stall an equal optimum.
 */
export function better(old: Attempt, fresh: Attempt): Attempt {
  if (!fresh.descent) return old;
  if (isClearlyBetter(fresh, old)) return fresh;
  if (isClearlyBetter(old, fresh)) return old;
  const isVerdict = ({ ending: { status } }: Attempt) =>
    status === 'optimal' || status === 'infeasible' || status === 'unbounded';
  return isVerdict(fresh) && !isVerdict(old) ? fresh : old;
}

/** By feasibility, by half the violation, or by more of the objective than the tolerance. */
function isClearlyBetter(one: Attempt, other: Attempt): boolean {
  const [a, b] = [one, other].map(({ ending, shown: { point }, descent }) => ({
    feasibility:
      ending.status === 'optimal' || ending.status === 'unbounded'
        ? 0
        : (descent?.convergence.feasibility(point) ?? Infinity),
    objective: point.objective,
    margin: descent?.convergence.negligibleAt(point) ?? 0,
  }));
  const tolerance = one.context.settings.feasibilityTolerance;
  const feasibility = a.feasibility <= tolerance ? a.feasibility : 2 * a.feasibility;
  return outranks(
    { feasibility, objective: a.objective + Math.max(a.margin, b.margin) },
    b,
    tolerance,
  );
}
