import type { Monitor } from '../monitor.js';
import type { QpSettings } from '../options.js';
import type { Controls } from '../slack-problem.js';
import { type Finding, judge } from './judge.js';
import { type Guidance, type Method, route } from './route.js';
import type { ScaledProblem } from './scaled-problem.js';
import type { StandardForm } from './standard-form.js';

/** The tolerances of a method's attempts, as fractions of the user's. */
const TIGHTNESS = [1e-1, 1e-3, 1e-5];
/** An attempt that needs more iterations than these, for each variable and besides, is cycling. */
const ITERATIONS_PER_VARIABLE = 200;
const EXTRA_ITERATIONS = 10_000;

/** What one solve is held to, and what it has spent. */
export interface Run extends Guidance {
  iterations: number;
  readonly deadline: number;
  readonly signal: AbortSignal | undefined;
  /** Is shown each method after it has run, for the sake of its statistics. */
  onSolved?(method: Method): void;
}

/** Tries each method with ever tighter tolerances, until an answer passes its check with ease. */
export function attemptAll(
  form: StandardForm,
  scaled: ScaledProblem,
  settings: QpSettings,
  monitor: Monitor | undefined,
  run: Run,
): Finding {
  let best: Finding | undefined;
  for (const method of route(scaled, settings, monitor, run)) {
    for (const tightness of TIGHTNESS) {
      const outcome = method.solve(controlsFor(scaled, settings, run, tightness));
      run.iterations += outcome.iterations;
      run.onSolved?.(method);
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
