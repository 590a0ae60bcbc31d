import type { Monitor } from '../monitor.js';
import { type QpOptions, type QpSettings, qpSettingsFrom } from '../options.js';
import type { QpInput } from '../problem.js';
import type { QpResult } from '../result.js';
import { attemptAll, type Run } from './attempts.js';
import { judge } from './judge.js';
import { messageFor, resultOf } from './report.js';
import { ScaledProblem } from './scaled-problem.js';
import { type StandardForm, standardForm } from './standard-form.js';

/**
 * Solves a linear or quadratic program. Whatever the result claims has been checked on the problem
 * as it was given: an optimum by its multipliers, and the lack of one by a certificate.
 *
 * @throws InputError if the problem or an option is malformed.
 */
export function solveQp(problem: QpInput, options: QpOptions = {}): QpResult {
  const began = performance.now();
  const settings = qpSettingsFrom(options);
  const form = standardForm(problem, settings.infiniteBound);
  // The factors ask to be renewed when that pays. A count would only slow a large LP.
  if (!form.hessian) settings.factorizationFrequency = options.factorizationFrequency ?? Infinity;
  const scaled = new ScaledProblem(form, settings);
  const warm = options.warmStart !== undefined;
  if (options.warmStart !== undefined) scaled.load(options.warmStart, form.sense);

  const crossed = form.lower.findIndex((lower, j) => lower > form.upper[j]);
  if (crossed >= 0) return crossedBounds(form, scaled, settings, crossed);

  const deadline = began + 1000 * settings.timeLimit;
  const run = { iterations: 0, deadline, signal: options.signal, warm };
  const monitor = options.onIteration && listenerOf(options, form, scaled, run);
  const finding = attemptAll(form, scaled, settings, monitor, run);
  return resultOf(form, finding, run.iterations, messageFor(form, finding, settings));
}

function listenerOf(
  options: QpOptions,
  form: StandardForm,
  scaled: ScaledProblem,
  run: Run,
): Monitor {
  return {
    iteration: (record) =>
      options.onIteration?.({
        iteration: run.iterations + record.iteration,
        feasible: record.phase !== 'feasibility',
        objective: form.sense * (form.constant + scaled.objectiveUnit * record.objective),
        infeasibility: record.infeasibilitySum,
        superbasics: record.superbasics,
      }) === 'stop',
  };
}

function crossedBounds(form: StandardForm, scaled: ScaledProblem, settings: QpSettings, j: number) {
  const finding = judge(form, scaled, settings, { ending: 'stopped', iterations: 0 });
  const bounds = `a lower bound of ${form.lower[j]} and an upper bound of ${form.upper[j]}`;
  const message = `Infeasible: ${form.describe(j)} has ${bounds}.`;
  return resultOf(form, { ...finding, status: 'infeasible' }, 0, message);
}
