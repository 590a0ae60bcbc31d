import type { Solution } from '@superbasic/model';
import { type OptionSet, startReport } from '@superbasic/nag-compat/internal';
import type { Iteration, Problem, Result, WarmStart } from '@superbasic/sqp';
import type { Observer } from '@superbasic/sqp/internal';
import type { Job, Minima, Outcome, Point } from '../protocol.js';
import { huntFrom } from './hunt.js';
import { frameAround, landscapeOf } from './landscape.js';
import { listingOf } from './listing.js';
import { asModelSolves, asWritten } from './pose.js';
import { Printer } from './print-file.js';
import type { Statement } from './read-files.js';
import { type Pulse, Recorder } from './recorder.js';
import { withoutRoundOff } from './round-off.js';
import { sparsityOf } from './sparsity.js';

const NO_ENTRIES = { rows: [], columns: [] };

interface Setup extends Pick<Job, 'start' | 'starts'> {
  readonly keywords: OptionSet;
  readonly warmStart?: WarmStart;
}

/** One run of the solver, with the print file and the plots as its listeners. */
export function solveStatement(
  { name, problem: stated, model, warnings }: Statement,
  { keywords, start, starts, warmStart: offered }: Setup,
  asked: Pulse,
): { outcome: Outcome; result: Result; solution?: Solution } {
  const isPlanar = stated.start.length === 2;
  const posed = {
    ...stated,
    start: isPlanar && start ? start.point : stated.start,
    maximize: keywords.maximize ?? stated.maximize,
  };
  // Which kinks are convex depends on the sense, so an option that turns it leaves them as written.
  const ownModel = posed.maximize === stated.maximize ? model : undefined;
  const hunt = starts
    ? huntFrom(posed, ownModel, { ...keywords.solverOptions(), starts }, asked)
    : undefined;
  const problem = hunt ? { ...posed, start: hunt.start } : posed;
  // A stop that ended the hunt must not also hide the best optimum that it had found.
  const pulse: Pulse = hunt?.minima.count && asked() ? () => false : asked;
  // In the plane the path from the start is what there is to see.
  const warmStart = isPlanar ? undefined : offered;
  const onIteration = (iteration: Iteration): 'stop' | undefined => {
    recorder.major(iteration);
    return pulse(recorder.progress) ? 'stop' : undefined;
  };
  const options = { ...keywords.solverOptions(), warmStart, onIteration };
  const posing = ownModel ? asModelSolves(ownModel, problem, options) : asWritten(problem, options);
  const recorder = new Recorder(posing.problem.evaluate ? 'major' : 'minor');

  const printer = new Printer();
  const report = startReport(
    posing.problem,
    posing.options,
    { print: printer.write },
    { name, keywords },
  );
  const minor: Observer['minor'] = (record, snapshot) => {
    report.observer.minor?.(record, snapshot);
    recorder.minor(record);
    return pulse(recorder.progress);
  };
  const began = performance.now();
  const { observed, result, solution } = posing.solve({ ...report.observer, minor });
  const milliseconds = performance.now() - began;
  report.finish(observed);

  const path = [pointOf(problem.start), ...recorder.path.items, pointOf(result.x)];
  const outcome = {
    ...described(problem, withoutRoundOff(result, problem)),
    history: recorder.progress().history,
    milliseconds,
    warm: warmStart !== undefined,
    warnings,
    printFile: printer.finish(),
    plane: isPlanar ? planeOf(problem, path, { start, minima: hunt?.minima }, pulse) : undefined,
    minima: hunt?.minima,
  };
  return { outcome, result, solution };
}

function described(problem: Problem, result: Result) {
  const { status, message, objective, iterations, minorIterations, evaluations, x, rows } = result;
  const { linear = NO_ENTRIES, jacobian } = problem;
  const nonlinear = typeof jacobian === 'object' ? jacobian : NO_ENTRIES;
  return {
    ...{ status, message, objective, iterations, minorIterations, evaluations },
    variables: listingOf({
      nameOf: (j) => problem.variableNames?.[j] ?? `x[${j}]`,
      values: x,
      lower: problem.lower,
      upper: problem.upper,
      multipliers: result.boundMultipliers,
      states: result.states,
    }),
    rows: listingOf({
      nameOf: (i) => problem.rowNames?.[i] ?? `row ${i}`,
      values: rows,
      lower: problem.rowLower,
      upper: problem.rowUpper,
      multipliers: result.multipliers,
      states: result.rowStates,
    }),
    violated: result.culprits.flatMap(({ kind, row }) => (kind === 'violation' ? (row ?? []) : [])),
    sparsity: sparsityOf(rows.length, x.length, linear, nonlinear),
  };
}

const pointOf = (x: ArrayLike<number>): Point => [x[0], x[1]];

function planeOf(
  problem: Problem,
  path: readonly Point[],
  { start, minima }: Pick<Job, 'start'> & { minima?: Minima },
  pulse: Pulse,
): Outcome['plane'] {
  const others = minima?.best.map(({ x }) => pointOf(x)) ?? [];
  const frame = (!minima && start?.frame) || frameAround([...path, ...others], problem);
  const landscape = landscapeOf(problem, frame, pulse);
  return landscape && { landscape, path, minima: others, isStartChosen: start !== undefined };
}
