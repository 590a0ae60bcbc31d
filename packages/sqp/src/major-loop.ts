import type { Pattern } from '@superbasic/sparse-la';
import { type Attempt, attempt } from './attempt.js';
import type { Context } from './context.js';
import { detectPattern } from './derivatives/sparsity.js';
import { Convergence } from './ending/convergence.js';
import { undefinedAt } from './ending/culprits.js';
import type { Ending } from './ending/ending.js';
import { resultOf, snapshotOf, warmStartOf } from './ending/report.js';
import { Evaluator } from './functions/evaluator.js';
import { Halt, Oracle } from './functions/oracle.js';
import { Scaling } from './functions/scaling.js';
import { boxOf, structureOf } from './functions/structure.js';
import { detailOf } from './log/iteration.js';
import type { Settings } from './options.js';
import type { AsyncProblem } from './problem.js';
import type { Run, Steps } from './requests.js';
import { better, restartPoint } from './restarts.js';
import type { Result } from './result.js';
import { checkWarmStart } from './start/warm-start.js';

/** The whole method. It never calls the problem's functions, but yields requests for them. */
export function* majorLoop(problem: AsyncProblem, settings: Settings, run: Run): Steps<Result> {
  const context = yield* setUp(problem, settings, run);
  const convergence = new Convergence(context);
  let latest = yield* attempt(context, convergence, run.warmStart?.x ?? problem.start, true);
  let best = latest;
  for (let tries = 0; ; tries++) {
    const start = restartPoint(context, best, latest, tries);
    if (!start) return conclude(context, convergence, best, latest);
    latest = yield* attempt(context, convergence, start, false);
    best = better(context, convergence, best, latest);
  }
}

function* setUp(problem: AsyncProblem, settings: Settings, run: Run): Steps<Context> {
  const box = boxOf(problem, settings);
  if (run.warmStart !== undefined) checkWarmStart(run.warmStart, box);
  const oracle = new Oracle(settings);
  let detected: Pattern | undefined;
  if (problem.jacobian === 'detect' && problem.evaluate) {
    try {
      detected = yield* detectPattern(problem.start, box, oracle);
    } catch (halt) {
      if (!(halt instanceof Halt)) throw halt;
      // The oracle stays halted, so the first evaluation will end the run.
      detected = {
        rows: Array.from({ length: box.m }, (_, i) => i),
        columns: new Int32Array(box.m),
      };
    }
  }
  const structure = structureOf(problem, box, settings, detected);
  const scaling = new Scaling(structure, settings);
  const evaluator = new Evaluator(structure, settings, oracle);
  return { structure, settings, run, scaling, oracle, evaluator };
}

function finalEnding(context: Context, { ending, best }: Attempt, latest: Attempt): Ending {
  if (ending.status !== 'optimal')
    return latest.ending.status === 'stopped' ? latest.ending : ending;
  // A fixed variable's derivative plays no part in the steps, but an optimum is checked in full.
  return best.point.hasUndefinedDerivative
    ? undefinedAt(context, best.point, 'fixed-variable')
    : ending;
}

function conclude(
  context: Context,
  convergence: Convergence,
  chosen: Attempt,
  latest: Attempt,
): Result {
  const { best, last, descent } = chosen;
  const ending = finalEnding(context, chosen, latest);
  const error = best.point.differentiated
    ? convergence.measure(best.point, best.multipliers)
    : undefined;
  const snapshot = snapshotOf(context, best);
  // The last iterate may be worse than the best point, and yet be further along.
  const resume = last === best ? snapshot : snapshotOf(context, last);
  const warmStart = warmStartOf(context, resume, descent?.hessian.diagonal());
  context.run.observer?.ended?.(ending.cause, detailOf(context, descent), snapshot);
  return resultOf(context, ending, best.point, snapshot, error, warmStart);
}
