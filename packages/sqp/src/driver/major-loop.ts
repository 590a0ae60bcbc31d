import { atRest, detailOf } from '../methods/log.js';
import type { Programs } from '../methods/method.js';
import { amended, type Settings } from '../options.js';
import { PatternDetector } from '../problem/derivatives/sparsity.js';
import { Oracle, statusOf } from '../problem/oracle.js';
import { Sizes } from '../problem/sizes.js';
import { snapshotOf } from '../problem/snapshot.js';
import type { AsyncProblem } from '../problem/statement.js';
import { boxOf, type Structure, structureOf } from '../problem/structure.js';
import type { Run, Steps } from '../requests.js';
import type { Result } from '../result.js';
import { violationAt } from '../verify/feasibility.js';
import { FirstOrder } from '../verify/first-order.js';
import { type Attempt, attempt, type Origin, type Plan } from './attempt.js';
import { firstTurn, nextTurn } from './choice.js';
import { resultOf, warmStartOf } from './report.js';
import {
  better,
  isClearlyBetter,
  isHalted,
  isVerdict,
  planConfirmation,
  planRestart,
} from './restarts.js';
import { checkWarmStart } from './warm-start.js';

/** How often one start is taken up again, and how often in a row without any gain. */
const MOST_RESUMPTIONS = 50;
const MOST_IDLE = 2;
/** With no objective, the elastic weight only competes with the length of the step. */
const FEASIBILITY_WEIGHT = 1e8;

/** The whole solver. It never calls the problem's functions, but yields requests for them. */
export function* majorLoop(
  problem: AsyncProblem,
  settings: Settings,
  run: Run,
  programs?: Programs,
): Steps<Result> {
  const box = boxOf(problem, settings);
  if (run.warmStart !== undefined) checkWarmStart(run.warmStart, box);
  const oracle = new Oracle(settings, run);
  let origin: Origin = run.warmStart ?? { x: problem.start, multipliers: problem.startMultipliers };
  if (problem.jacobian !== 'detect' || !problem.evaluate) {
    const structure = structureOf(problem, box, settings);
    return conclude(yield* solveFrom(origin, structure, settings, run, oracle, programs));
  }

  // A row may depend on a variable only in some places, so the pattern is checked at the solution.
  const detector = new PatternDetector(box, oracle);
  yield* detector.explore(origin.x);
  for (;;) {
    const structure = structureOf(problem, box, settings, detector.pattern());
    const solved = yield* solveFrom(origin, structure, settings, run, oracle, programs);
    origin = { ...origin, x: solved.shown.point.x };
    if (isHalted(solved) || !(yield* detector.explore(origin.x))) return conclude(solved);
  }
}

/** From the caller's start, and then from others for as long as restarts are called for. */
function* solveFrom(
  origin: Origin,
  structure: Structure,
  given: Settings,
  run: Run,
  oracle: Oracle,
  programs: Programs | undefined,
): Steps<Attempt> {
  const settings =
    structure.sign === 0 ? amended(given, { elasticWeight: FEASIBILITY_WEIGHT }) : given;
  const sizes = new Sizes(structure, origin.x);
  if (run.prelude?.stop) sizes.inherit(run.prelude);
  const setting = { structure, settings, run, oracle, sizes };
  const turn = firstTurn(structure, settings, origin.states !== undefined || !!run.prelude?.stop);
  let kept = yield* pursue({ setting, origin, turn }, programs, true);
  for (let tries = 0; !isHalted(kept); tries++) {
    const restart = planConfirmation(kept) ?? planRestart(kept, settings, turn, tries);
    if (!restart) break;
    const latest = yield* pursue(restart, programs, false);
    kept = better({ ...kept, next: undefined }, latest);
    // A failure is not the last word if a limit cut the restarts short.
    if (isHalted(latest)) return { ...kept, ending: latest.ending };
  }
  return kept;
}

/** Runs a method, and goes on from where it ends for as long as there is cause. */
function* pursue(plan: Plan, programs: Programs | undefined, first: boolean): Steps<Attempt> {
  let latest = yield* attempt(plan, programs, first);
  for (let count = 0, idle = 0; count < MOST_RESUMPTIONS && idle < MOST_IDLE; count++) {
    const before = latest;
    try {
      const resumed = resumptionOf(before);
      if (!resumed) break;
      latest = yield* attempt({ ...plan, ...resumed }, programs, false);
    } catch (halt) {
      return { ...before, ending: { status: statusOf(halt) } };
    }
    const goesOn = latest.next !== undefined || latest.ending.cause === 'budget';
    if (!latest.proposal || (!isVerdict(latest) && !goesOn && isClearlyBetter(before, latest)))
      return isHalted(latest) ? { ...before, ending: latest.ending } : before;
    idle = hasGained(before, latest) ? 0 : idle + 1;
  }
  return latest;
}

/** The causes: the verifier has found a better point, the method crawls, or the scales have gone stale. */
function resumptionOf(ended: Attempt): Omit<Plan, 'setting'> | undefined {
  const { context, turn, ending, next, last, proposal } = ended;
  const { structure, oracle, settings } = context;
  if (ending.status === 'optimal') return undefined;
  if (next) {
    oracle.checkIterations();
    oracle.iterations++;
    // The multipliers of a search for feasibility say nothing of the objective.
    const isAfresh = proposal?.stop.kind === 'violated';
    const { multipliers, states } = warmStartOf(context, snapshotOf(context, last));
    const tighten =
      ending.cause === 'residuals'
        ? 'feasibilityTolerance'
        : ending.gain === undefined
          ? undefined
          : 'optimalityTolerance';
    // The interior method would begin by leaving the point, so SQP goes on from it.
    const { budget } = firstTurn(structure, settings, true);
    const origin: Origin = isAfresh ? { x: next } : { x: next, multipliers, states, tighten };
    return { origin, turn: { method: 'sqp', budget } };
  }
  const origin = { x: last.point.x };
  if (ending.cause === 'budget') return { origin, turn: nextTurn(turn) };
  return ending.cause === 'scales' ? { origin, turn } : undefined;
}

function hasGained(before: Attempt, after: Attempt): boolean {
  const [old, fresh] = [before, after].map(({ context, last: { point } }) => ({
    objective: point.objective,
    violation: violationAt(context, point),
  }));
  return fresh.objective < old.objective || fresh.violation < 0.9 * old.violation;
}

function conclude({ context, ending, shown, last, proposal }: Attempt): Result {
  const error = proposal && new FirstOrder(context).measure(shown.point, shown.multipliers);
  const snapshot = snapshotOf(context, shown);
  // The last iterate may be worse than the best point, and yet be further along.
  const resume = last === shown ? snapshot : snapshotOf(context, last);
  const warmStart = warmStartOf(context, resume, proposal?.curvature);
  context.run.observer?.ended?.(
    ending.cause,
    detailOf(context, proposal?.record ?? atRest(0)),
    snapshot,
  );
  return resultOf(context, ending, shown.point, snapshot, error, warmStart);
}
