import type { QpSettings } from '../options.js';
import type { QpResult } from '../result.js';
import { countSuperbasics } from '../slack-problem.js';
import type { Finding } from './judge.js';
import type { StandardForm } from './standard-form.js';

const MOST_NAMED = 5;

const brief = (value: number) => value.toExponential(1);

export function resultOf(
  form: StandardForm,
  finding: Finding,
  iterations: number,
  message: string,
): QpResult {
  const { status, point, states, farkas, ray } = finding;
  const { sense } = form;
  const n = point.x.length;
  // The multipliers of a search for feasibility say nothing of the objective.
  const factor = status === 'infeasible' ? 0 : sense;
  const multipliers = times(factor, point.multipliers);
  return {
    status,
    message,
    x: point.x,
    objective: sense * point.objective + 0,
    rows: point.rows,
    multipliers,
    boundMultipliers: times(factor, point.reducedCosts),
    states: states.slice(0, n),
    rowStates: states.slice(n),
    violation: point.violation,
    optimality: point.optimality,
    superbasics: countSuperbasics(states),
    iterations,
    ...(farkas && { farkas }),
    ...(ray && { ray }),
    warmStart: {
      version: 1,
      x: finiteList(point.x),
      multipliers: finiteList(multipliers),
      states: finiteList(states),
    },
  };
}

/** Adding 0 turns -0 into 0. */
function times(factor: number, vector: Float64Array): Float64Array {
  const product = new Float64Array(vector.length);
  for (let k = 0; k < vector.length; k++) product[k] = factor * vector[k] + 0;
  return product;
}

function finiteList(vector: ArrayLike<number>): number[] {
  const list = new Array<number>(vector.length);
  for (let k = 0; k < vector.length; k++) list[k] = Number.isFinite(vector[k]) ? vector[k] + 0 : 0;
  return list;
}

export function messageFor(form: StandardForm, finding: Finding, settings: QpSettings): string {
  const { status, point, farkas, ray } = finding;
  const measures =
    `relative violation ${brief(point.infeasibility)} ` +
    `(tolerance ${brief(settings.feasibilityTolerance)}), ` +
    `optimality ${brief(point.optimality)} (tolerance ${brief(settings.optimalityTolerance)})`;
  if (farkas) {
    const rows = listed(form, farkas.rows, point.x.length);
    return `Infeasible: no point within the variables' bounds meets ${rows}.`;
  }
  if (ray) {
    const moving = [...ray.keys()].filter((j) => ray[j] !== 0);
    moving.sort((a, b) => Math.abs(ray[b]) - Math.abs(ray[a]));
    return `Unbounded: the objective improves without limit along ${listed(form, moving, 0)}.`;
  }
  switch (status) {
    case 'optimal':
      return `Optimal: ${measures}.`;
    case 'stationary':
      return `Stationary, but perhaps a saddle point, as bounds block the negative curvature that was found: ${measures}. Try a slightly different cost.`;
    case 'iteration-limit':
      return `Stopped at the iteration limit: ${measures}.`;
    case 'superbasics-limit':
      return `Stopped at the limit of ${settings.superbasicsLimit} superbasics: ${measures}.`;
    case 'time-limit':
      return `Stopped at the time limit of ${settings.timeLimit} s: ${measures}.`;
    case 'stopped':
      return `Stopped on request: ${measures}.`;
    default:
      return `Stalled, as no answer passed its check: ${measures}. Try rescaling the problem, or looser tolerances.`;
  }
}

function listed(form: StandardForm, indices: readonly number[], offset: number): string {
  const names = indices.slice(0, MOST_NAMED).map((k) => form.describe(offset + k));
  if (indices.length > MOST_NAMED) names.push(`${indices.length - MOST_NAMED} more`);
  const last = names.pop();
  return names.length > 0 ? `${names.join(', ')} and ${last}` : `${last}`;
}
