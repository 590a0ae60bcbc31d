import type { QpSettings } from '../options.js';
import type { FarkasCertificate, QpStatus } from '../result.js';
import type { Outcome } from '../slack-problem.js';
import { type Assessment, assess } from './assess.js';
import { checkFarkas, checkRay } from './certificates.js';
import { ROUNDING } from './levels.js';
import type { ScaledProblem } from './scaled-problem.js';
import type { StandardForm } from './standard-form.js';

/**
 * An optimum can be very sensitive to violations, and a slight slope can lead far. So a point that
 * is not this far inside the tolerances is kept only in case nothing better is found.
 */
const MARGIN = 1e-3;

/** What an outcome of a method amounts to, once checked on the user's problem. */
export interface Finding {
  readonly status: QpStatus;
  readonly point: Assessment;
  readonly states: Uint8Array;
  readonly farkas?: FarkasCertificate;
  readonly ray?: Float64Array;
  /** Nothing is to be gained from another attempt. */
  readonly final: boolean;
}

export function judge(
  form: StandardForm,
  problem: ScaledProblem,
  settings: QpSettings,
  outcome: Outcome,
): Finding {
  const { iterate, units } = problem;
  const point = measure(form, problem, settings);
  const states = iterate.states.slice();
  const failed: Finding = { status: 'stalled', point, states, final: false };
  const { feasibilityTolerance, optimalityTolerance } = settings;
  const feasible = point.infeasibility <= feasibilityTolerance;

  switch (outcome.ending) {
    case 'optimal': {
      const stationary = point.optimality <= optimalityTolerance;
      if (!(feasible && stationary && Number.isFinite(point.objective))) return failed;
      const final =
        point.infeasibility <= MARGIN * feasibilityTolerance && isLevel(point, settings);
      return { status: 'optimal', point, states, final };
    }
    case 'infeasible': {
      const farkas = checkFarkas(form, problem.multipliers(), units);
      return farkas ? { status: 'infeasible', point, states, farkas, final: true } : failed;
    }
    case 'unbounded': {
      const ray =
        outcome.ray && checkRay(form, problem.unscale(outcome.ray), point.gradient, units);
      return ray && feasible ? { status: 'unbounded', point, states, ray, final: true } : failed;
    }
    case 'numerical-failure':
      return failed;
    default:
      return { status: outcome.ending, point, states, final: true };
  }
}

/** Whether the reduced costs are well inside their tolerance, and no step promises a gain. */
export function isLevel(point: Assessment, { optimalityTolerance }: QpSettings): boolean {
  return point.optimality <= MARGIN * optimalityTolerance && point.gap <= optimalityTolerance;
}

/** The iterate as it is, or else with zeros for the values that may be all rounding error. */
function measure(form: StandardForm, problem: ScaledProblem, settings: QpSettings): Assessment {
  const at = (x: Float64Array) =>
    assess(form, problem.unscale(x), problem.multipliers(), problem, settings);
  const passes = ({ infeasibility, optimality }: Assessment) =>
    infeasibility <= settings.feasibilityTolerance && optimality <= settings.optimalityTolerance;
  const point = at(problem.iterate.x);
  if (passes(point)) return point;
  const cleared = at(problem.iterate.x.map((value) => (Math.abs(value) < ROUNDING ? 0 : value)));
  return passes(cleared) ? cleared : point;
}
