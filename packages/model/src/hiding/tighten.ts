import type { Options, Problem, Result } from '@superbasic/sqp';

const TOLERANCE = 1e-6;
/** The second solve cuts the violation by this much. */
const CUT = 1e-4;
const MOST_ITERATIONS = 100;
/** A point that is better by this share shows that another was not optimal. */
const REFUTING = 1e-4;

interface Judge {
  readonly problem: Problem;
  restore(result: Result): Result;
}

/**
 * Hidden rows hold to an absolute tolerance, which is loose if a kink's values are tiny or many add
 * up. If that shows in the user's own objective or rows, these are the options with which to go on.
 */
export function tighterOptions(
  solved: Result,
  restored: Result,
  options: Options,
): Options | undefined {
  const {
    optimalityTolerance = TOLERANCE,
    feasibilityTolerance = TOLERANCE,
    onIteration,
  } = options;
  const tolerance = Math.min(CUT * solved.violation, feasibilityTolerance);
  const isOff =
    Math.abs(restored.objective - solved.objective) >
      optimalityTolerance * Math.abs(restored.objective) ||
    restored.violation > Math.max(feasibilityTolerance, 2 * solved.violation);
  if (solved.status !== 'optimal' || !isOff || tolerance < Number.EPSILON) return undefined;
  const left = (limit: number | undefined, used: number) => limit && Math.max(1, limit - used);
  return {
    ...options,
    warmStart: solved.warmStart,
    feasibilityTolerance: tolerance,
    minorFeasibilityTolerance: Math.min(tolerance, options.minorFeasibilityTolerance ?? TOLERANCE),
    iterationLimit: Math.min(
      MOST_ITERATIONS,
      (options.iterationLimit ?? Infinity) - solved.iterations,
    ),
    minorIterationLimit: left(options.minorIterationLimit, solved.minorIterations),
    evaluationLimit: left(options.evaluationLimit, solved.evaluations),
    onIteration:
      onIteration &&
      ((event) =>
        event.iteration === 0
          ? undefined
          : onIteration({ ...event, iteration: solved.iterations + event.iteration })),
  };
}

/** The second result if it is optimal too or refutes the first, with the counts of both. */
export function combined(first: Result, second: Result, posed: Judge): Result {
  const [before, after] = [posed.restore(first), posed.restore(second)];
  const gain = (posed.problem.maximize ? -1 : 1) * (before.objective - after.objective);
  const size = Math.abs(after.objective);
  // A gain beyond the objective's size is that of one that tends to zero, which refutes nothing.
  const refutes = after.violation <= before.violation && gain > REFUTING * size && gain < size;
  return {
    ...(second.status === 'optimal' || refutes ? second : first),
    iterations: first.iterations + second.iterations,
    minorIterations: first.minorIterations + second.minorIterations,
    evaluations: first.evaluations + second.evaluations,
  };
}
