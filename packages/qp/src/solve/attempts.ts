import type { Monitor } from '../monitor.js';
import type { QpSettings } from '../options.js';
import type { Controls } from '../slack-problem.js';
import { type Finding, isLevel, judge } from './judge.js';
import { ROUNDING } from './levels.js';
import { type Guidance, type Method, route } from './route.js';
import type { ScaledProblem } from './scaled-problem.js';
import type { StandardForm } from './standard-form.js';

/** A method's tolerances, as a fraction of the user's or of a fault that it has to see. */
const TIGHTNESS = 0.1;
/** The first few attempts each cut both tolerances by this. Later ones need a cause. */
const TIGHTENING = 1e-2;
const ROUTINE_ATTEMPTS = 3;
const MOST_ATTEMPTS = 6;
/** An attempt that needs more iterations than these, for each variable and besides, is cycling. */
const ITERATIONS_PER_VARIABLE = 200;
const EXTRA_ITERATIONS = 10_000;

/** What one solve is held to, and what it has spent. */
export interface Run extends Guidance {
  iterations: number;
  readonly signal: AbortSignal | undefined;
  /** Is shown each method after it has run, for the sake of its statistics. */
  onSolved?(method: Method): void;
}

/** Tries each method with ever tighter tolerances, and then other units, for a checked answer. */
export function attemptAll(
  form: StandardForm,
  scaled: ScaledProblem,
  settings: QpSettings,
  monitor: Monitor | undefined,
  run: Run,
): Finding {
  const first = attemptMethods(form, scaled, settings, monitor, run);
  const other = first.status === 'stalled' && scaled.rescaled();
  if (!other) return first;
  run.warm = false;
  const ratio = other.objectiveUnit / scaled.objectiveUnit;
  const second = attemptMethods(form, other, settings, monitor && converted(monitor, ratio), run);
  if (second.status === 'stalled') return first;
  scaled.adopt(other);
  return second;
}

function attemptMethods(
  form: StandardForm,
  scaled: ScaledProblem,
  settings: QpSettings,
  monitor: Monitor | undefined,
  run: Run,
): Finding {
  let best: Finding | undefined;
  for (const method of route(scaled, settings, monitor, run)) {
    if (isRemoteOptimum(best)) {
      run.warm = false;
      scaled.iterate.x.fill(0);
    }
    const controls = controlsFor(settings, run);
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const patience = ITERATIONS_PER_VARIABLE * scaled.lower.length + EXTRA_ITERATIONS;
      controls.iterationLimit = Math.min(settings.iterationLimit - run.iterations, patience);
      controls.warm = run.warm;
      const outcome = method.solve(controls);
      run.iterations += outcome.iterations;
      run.onSolved?.(method);
      if (outcome.ending === 'iteration-limit' && run.iterations < settings.iterationLimit) {
        outcome.ending = 'numerical-failure';
      }
      run.warm = outcome.ending !== 'numerical-failure';
      const finding = judge(form, scaled, settings, outcome);
      const isDoubtful = finding.status === 'optimal' && method.unprovenMinimum;
      if (!best || supersedes(finding, best, settings)) {
        best = isDoubtful ? { ...finding, status: 'stationary' } : finding;
      }
      if (finding.final && !isRemoteOptimum(finding)) return best;
      if (finding.final) break;
      const isRoutine = attempt + 1 < ROUTINE_ATTEMPTS;
      if (!(run.warm ? tighten(controls, finding, isRoutine) : loosen(controls, scaled))) break;
    }
    // A slope that the method broke down in following may be that of a ray.
    const needsSecondOpinion =
      isRemoteOptimum(best) || (!run.warm && best && !isLevel(best.point, settings));
    if (best?.status !== 'stalled' && !needsSecondOpinion) break;
    // A method that has failed may have run off to where rounding hides every fault.
    if (!run.warm && noiseIn(scaled) > settings.feasibilityTolerance) scaled.iterate.x.fill(0);
  }
  return best as Finding;
}

/** A method that runs off along a ray ends at such a point, so the next one starts afresh. */
function isRemoteOptimum(finding: Finding | undefined): boolean {
  return finding?.status === 'optimal' && finding.point.isRemote;
}

/** An optimum that passed stands, unless a later attempt finds another, a ray or a lower point. */
function supersedes({ status, point }: Finding, best: Finding, settings: QpSettings): boolean {
  if (best.status === 'stalled' || status === 'optimal' || status === 'unbounded') return true;
  const { objective, variation } = best.point;
  const margin =
    Math.sqrt(settings.optimalityTolerance) * variation + ROUNDING * Math.abs(objective);
  return point.infeasibility <= best.point.infeasibility && point.objective < objective - margin;
}

/** Also goes below any fault that the tolerances let through. False if there is no cause to. */
function tighten(controls: Controls, { point }: Finding, isRoutine: boolean): boolean {
  const { violation, slope } = point.failing;
  const { feasibilityTolerance, optimalityTolerance } = controls;
  const factor = isRoutine ? TIGHTENING : 1;
  controls.feasibilityTolerance = Math.min(factor * feasibilityTolerance, TIGHTNESS * violation);
  controls.optimalityTolerance = Math.min(factor * optimalityTolerance, TIGHTNESS * slope);
  return (
    controls.feasibilityTolerance < feasibilityTolerance ||
    controls.optimalityTolerance < optimalityTolerance
  );
}

/** A method cannot work to a tolerance that rounding in x hides. False if that was not so. */
function loosen(controls: Controls, scaled: ScaledProblem): boolean {
  const noise = noiseIn(scaled);
  if (!(controls.feasibilityTolerance < noise / 2 && noise < 1)) return false;
  controls.feasibilityTolerance = noise;
  return true;
}

function noiseIn({ iterate }: ScaledProblem): number {
  return ROUNDING * iterate.x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** A monitor that is still told the objective in the units that it expects. */
function converted(monitor: Monitor, ratio: number): Monitor {
  return {
    ...monitor,
    iteration: (record) => monitor.iteration?.({ ...record, objective: ratio * record.objective }),
  };
}

function controlsFor(settings: QpSettings, run: Run): Controls {
  return {
    feasibilityTolerance: TIGHTNESS * settings.feasibilityTolerance,
    optimalityTolerance: TIGHTNESS * settings.optimalityTolerance,
    iterationLimit: settings.iterationLimit,
    deadline: run.deadline,
    signal: run.signal,
    warm: run.warm,
    curvature: 'follow',
    firstShift: 0,
    softIterationLimit: Infinity,
    newSuperbasicsLimit: Infinity,
  };
}
