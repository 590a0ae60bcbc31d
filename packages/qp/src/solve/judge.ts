import type { QpSettings } from '../options.js';
import type { FarkasCertificate, QpStatus } from '../result.js';
import type { Outcome } from '../slack-problem.js';
import { type Assessment, assess } from './assess.js';
import { checkFarkas, checkRay } from './certificates.js';
import type { ScaledProblem } from './scaled-problem.js';
import type { StandardForm } from './standard-form.js';

/**
 * An optimum can be very sensitive to violations, so one that is not this far inside the
 * feasibility tolerance is kept only in case nothing better is found.
 */
const FEASIBILITY_MARGIN = 1e-3;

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
  const { iterate, objectiveUnit } = problem;
  const point = assess(form, problem.unscale(iterate.x), problem.multipliers(), objectiveUnit);
  const states = iterate.states.slice();
  const failed: Finding = { status: 'stalled', point, states, final: false };
  const { feasibilityTolerance, optimalityTolerance } = settings;
  const feasible = point.infeasibility <= feasibilityTolerance;

  switch (outcome.ending) {
    case 'optimal': {
      const stationary = point.optimality <= optimalityTolerance;
      if (!(feasible && stationary && Number.isFinite(point.objective))) return failed;
      const final =
        point.infeasibility <= FEASIBILITY_MARGIN * feasibilityTolerance &&
        point.gap <= optimalityTolerance;
      return { status: 'optimal', point, states, final };
    }
    case 'infeasible': {
      const farkas = checkFarkas(form, problem.multipliers());
      return farkas ? { status: 'infeasible', point, states, farkas, final: true } : failed;
    }
    case 'unbounded': {
      const ray = outcome.ray && checkRay(form, problem.unscale(outcome.ray), point.gradient);
      return ray && feasible ? { status: 'unbounded', point, states, ray, final: true } : failed;
    }
    case 'numerical-failure':
      return failed;
    default:
      return { status: outcome.ending, point, states, final: true };
  }
}
