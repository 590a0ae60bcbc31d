import type { Monitor } from '../monitor.js';
import { type QpOptions, type QpSettings, qpSettingsFrom } from '../options.js';
import type { QpProblem } from '../problem.js';
import type { QpResult } from '../result.js';
import type { Controls } from '../slack-problem.js';
import { type Finding, judge } from './judge.js';
import { messageFor, resultOf } from './report.js';
import { route } from './route.js';
import { ScaledProblem } from './scaled-problem.js';
import { type StandardForm, standardForm } from './standard-form.js';

/** The tolerances of a method's attempts, as fractions of the user's. */
const TIGHTNESS = [1e-1, 1e-3, 1e-5];
/** An attempt that needs more iterations than these, for each variable and besides, is cycling. */
const ITERATIONS_PER_VARIABLE = 200;
const EXTRA_ITERATIONS = 10_000;

/**
 * Solves a linear or quadratic program. Whatever the result claims has been checked on the problem
 * as it was given: an optimum by its multipliers, and the lack of one by a certificate.
 *
 * @throws InputError if the problem or an option is malformed.
 */
export function solveQp(problem: QpProblem, options: QpOptions = {}): QpResult {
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

interface Run {
  iterations: number;
  readonly deadline: number;
  readonly signal: AbortSignal | undefined;
  warm: boolean;
}

/** Tries each method with ever tighter tolerances, until an answer passes its check with ease. */
function attemptAll(
  form: StandardForm,
  scaled: ScaledProblem,
  settings: QpSettings,
  monitor: Monitor | undefined,
  run: Run,
): Finding {
  let best: Finding | undefined;
  for (const method of route(scaled, settings, monitor, run.warm)) {
    for (const tightness of TIGHTNESS) {
      const outcome = method.solve(controlsFor(scaled, settings, run, tightness));
      run.iterations += outcome.iterations;
      if (outcome.ending === 'iteration-limit' && run.iterations < settings.iterationLimit) {
        outcome.ending = 'numerical-failure';
      }
      run.warm = outcome.ending !== 'numerical-failure';
      const finding = judge(form, scaled, settings, outcome);
      const optimal = finding.status === 'optimal';
      // An optimum that passed stands, unless a tighter attempt finds another.
      if (optimal && method.unprovenMinimum) best = { ...finding, status: 'stationary' };
      else if (optimal || !best || best.status === 'stalled') best = finding;
      if (finding.final) return best;
      if (outcome.ending === 'numerical-failure') break;
    }
    if (best && best.status !== 'stalled') break;
  }
  return best as Finding;
}

function controlsFor(
  scaled: ScaledProblem,
  settings: QpSettings,
  run: Run,
  tightness: number,
): Controls {
  const patience = ITERATIONS_PER_VARIABLE * scaled.lower.length + EXTRA_ITERATIONS;
  return {
    feasibilityTolerance: tightness * settings.feasibilityTolerance,
    optimalityTolerance: tightness * settings.optimalityTolerance,
    iterationLimit: Math.min(settings.iterationLimit - run.iterations, patience),
    deadline: run.deadline,
    signal: run.signal,
    warm: run.warm,
    curvature: 'follow',
    firstShift: 0,
    softIterationLimit: Infinity,
    newSuperbasicsLimit: Infinity,
  };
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
