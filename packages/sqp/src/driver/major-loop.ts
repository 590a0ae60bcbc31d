import { detailOf } from '../methods/sqp/log.js';
import type { Settings } from '../options.js';
import { type Context, contextFor } from '../problem/context.js';
import { PatternDetector } from '../problem/derivatives/sparsity.js';
import { Oracle } from '../problem/oracle.js';
import type { AsyncProblem } from '../problem/statement.js';
import { boxOf, type Structure, structureOf } from '../problem/structure.js';
import type { Run, Steps } from '../requests.js';
import type { Result } from '../result.js';
import { undefinedAt } from '../verify/culprits.js';
import type { Ending } from '../verify/ending.js';
import { type Attempt, attempt } from './attempt.js';
import { resultOf, snapshotOf, warmStartOf } from './report.js';
import { better, isHalted, needsRescaling, planRestart, type Restart } from './restarts.js';
import { checkWarmStart } from './warm-start.js';

const MOST_RESCALINGS = 10;

/** The whole method. It never calls the problem's functions, but yields requests for them. */
export function* majorLoop(problem: AsyncProblem, settings: Settings, run: Run): Steps<Result> {
  const box = boxOf(problem, settings);
  if (run.warmStart !== undefined) checkWarmStart(run.warmStart, box);
  const oracle = new Oracle(settings);
  let start = run.warmStart?.x ?? problem.start;
  if (problem.jacobian !== 'detect' || !problem.evaluate) {
    return conclude(
      yield* solveFrom(start, structureOf(problem, box, settings), settings, run, oracle),
    );
  }

  // A row may depend on a variable only in some places, so the pattern is checked at the solution.
  const detector = new PatternDetector(box, oracle);
  yield* detector.explore(start);
  for (;;) {
    const structure = structureOf(problem, box, settings, detector.pattern());
    const solved = yield* solveFrom(start, structure, settings, run, oracle);
    start = solved.shown.point.x;
    if (isHalted(solved) || !(yield* detector.explore(start))) return conclude(solved);
  }
}

/** A first attempt, and then restarts for as long as they are called for. */
function* solveFrom(
  start: ArrayLike<number>,
  structure: Structure,
  settings: Settings,
  run: Run,
  oracle: Oracle,
): Steps<Attempt> {
  let latest = yield* attempt(contextFor(structure, settings, run, oracle), start, true);
  if (needsRescaling(latest)) latest = yield* rescaling(latest);
  let kept = latest;
  for (let tries = 0; ; tries++) {
    const restart = yield* planRestart(kept, latest, settings, tries);
    if (!restart) return { ...kept, ending: finalEnding(kept, latest) };
    latest = yield* rescaling(yield* attemptAgain(kept.context, restart));
    kept = better(kept, latest);
  }
}

/** A failure under row scales that no longer fit proves nothing, so it goes on under new ones. */
function* rescaling(failed: Attempt): Steps<Attempt> {
  let last = failed;
  for (let times = 0; times < MOST_RESCALINGS && needsRescaling(last); times++) {
    const { context, resume } = last;
    const next = yield* attemptAgain(context, {
      start: resume.point.x,
      settings: context.settings,
    });
    if (!next.descent) return isHalted(next) ? { ...last, ending: next.ending } : last;
    last = next;
  }
  return last;
}

function attemptAgain(
  { structure, run, oracle }: Context,
  { start, settings }: Restart,
): Steps<Attempt> {
  const cold = { ...run, warmStart: undefined, crashHints: undefined };
  return attempt(contextFor(structure, settings, cold, oracle), start, false);
}

function finalEnding({ context, ending, shown }: Attempt, latest: Attempt): Ending {
  // A failure is not the last word if a limit cut the restarts short.
  if (ending.status !== 'optimal') return isHalted(latest) ? latest.ending : ending;
  // A fixed variable's derivative plays no part in the steps, but an optimum is checked in full.
  return shown.point.hasUndefinedDerivative
    ? undefinedAt(context, shown.point, 'fixed-variable')
    : ending;
}

function conclude({ context, ending, shown, resume, descent }: Attempt): Result {
  const error = descent?.convergence.measure(shown.point, shown.multipliers);
  const snapshot = snapshotOf(context, shown);
  // The last iterate may be worse than the best point, and yet be further along.
  const last = resume === shown ? snapshot : snapshotOf(context, resume);
  const warmStart = warmStartOf(context, last, descent?.hessian.diagonal());
  context.run.observer?.ended?.(ending.cause, detailOf(context, descent), snapshot);
  return resultOf(context, ending, shown.point, snapshot, error, warmStart);
}
