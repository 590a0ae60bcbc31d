import type { Context } from '../problem/context.js';
import type { Culprit } from '../result.js';
import { variableName } from '../verify/culprits.js';
import type { Measures } from '../verify/first-order.js';
import type { Ending } from '../verify/verdict.js';

const NAMED = 5;

const brief = (value: number) => (value === 0 ? '0' : value.toExponential(1));
const precise = (value: number) => String(Number(value.toPrecision(6)));

function list<Item>(
  items: readonly Item[],
  describe: (item: Item, index: number) => string,
): string {
  return items.slice(0, NAMED).map(describe).join(', ') + (items.length > NAMED ? ', ...' : '');
}

/** What happened, with the measured values and their tolerances, and what to try. */
export function messageFor(
  context: Context,
  ending: Ending,
  culprits: readonly Culprit[],
  error: Measures | undefined,
): string {
  const { settings, structure } = context;
  const violation =
    error &&
    `relative violation ${brief(error.feasibility)} (tolerance ${settings.feasibilityTolerance})`;
  const figures = error
    ? `${violation}, optimality gap ${brief(error.optimality)} (tolerance ${settings.optimalityTolerance})`
    : 'the functions and their derivatives were not yet known';
  const gain = () =>
    `a step could gain ${brief(ending.gain ?? 0)} (tolerance ${brief(ending.negligible ?? 0)})`;
  const passes =
    error !== undefined &&
    error.feasibility <= settings.feasibilityTolerance &&
    error.optimality <= settings.optimalityTolerance;
  const unfinished = passes
    ? `${figures}, but the point has not been shown to be a minimum`
    : figures;
  const withGain = () => (ending.gain === undefined ? unfinished : `${figures}, and ${gain()}`);
  const limit = (count: number, noun: string) =>
    `Reached the limit of ${count} ${noun}${count === 1 ? '' : 's'}: ${unfinished}. The warm start goes on from here.`;
  const running = () =>
    list(culprits, ({ name, value }) => `${name} ${value > 0 ? 'rises' : 'falls'}`);
  const violated = () => list(culprits, ({ name, value }) => `${name} by ${precise(value)}`);

  switch (ending.status) {
    case 'optimal':
      if (structure.sign === 0) return `Found a feasible point: ${violation}.`;
      return error && error.optimality > settings.optimalityTolerance
        ? `Optimal${error.unscaledOptimality > settings.optimalityTolerance ? ' to within rounding error' : ''}: ${violation}, ${gain()}.`
        : `Optimal: ${figures}.`;
    case 'inaccurate':
      if (ending.cause === 'residuals')
        return `Nearly feasible: ${violation}, but the step that would remove it is long, so x may be far from meeting the rows exactly. Look for rows that are nearly dependent, or whose gradients vanish.`;
      return `Nearly optimal, but no better point could be found: ${withGain()}. ${stallAdvice(context, ending, error)}`;
    case 'stationary':
      return ending.cause === 'plateau'
        ? 'Stationary: the objective has the same value at every point that was tried, so the start lies on a plateau. Start where the variables have some effect.'
        : 'Stationary, but not a minimum: the objective curves downward nearby, and the search from there led nowhere better. Try another start.';
    case 'infeasible':
      return ending.cause === 'linear-rows'
        ? `The linear rows and bounds cannot all be met. The least total violation misses ${violated()}.`
        : `Locally infeasible: no nearby point has less violation. It misses ${violated()}. Check these rows, or try another start.`;
    case 'unbounded':
      return `Unbounded: the objective improves without limit as ${running()}. Look for a missing bound or row.`;
    case 'undefined': {
      const what =
        list(culprits, ({ name, value }) => `${name} is ${value}`) || 'a value overflows';
      const where = list(
        [...(ending.at ?? [])],
        (value, j) => `${variableName(structure, j)} = ${precise(value)}`,
      );
      const when = ending.cause === 'line-search' ? 'on every step that was tried' : 'at the start';
      return `Undefined ${when}: ${what}, at ${where}. Give a start and bounds that keep the functions defined.`;
    }
    case 'wrong-derivatives':
      return `Wrong derivatives: ${list(culprits, ({ name, value, estimate = Number.NaN }) => `${name} is given as ${precise(value)}, but differences make it ${precise(estimate)}`)}.`;
    case 'stalled':
      if (ending.cause === 'violation-limit')
        return `Stalled: the objective improves without limit as ${running()}, but the rows could not be kept. Try bounding these variables, or raising penaltyParameter.`;
      if (ending.cause === 'singular-bound')
        return 'Stalled: the objective still improves steeply toward a bound that it has all but reached, and may have no limit there. Move the bound away from the singularity.';
      if (ending.cause === 'dependent-rows')
        return `Stalled: ${figures}, and the multipliers dwarf the gradient. The rows are nearly dependent here. Try another start, or second derivatives.`;
      if (ending.cause === 'residuals')
        return `Stalled: the rows miss their bounds (${violated()}), and no step would mend them all. They may contradict each other.`;
      return `Stalled: ${withGain()}. ${stallAdvice(context, ending, error)}`;
    case 'iteration-limit':
      return limit(settings.iterationLimit, 'major iteration');
    case 'minor-iteration-limit':
      return limit(settings.minorIterationLimit, 'minor iteration');
    case 'evaluation-limit':
      return limit(settings.evaluationLimit, 'evaluation');
    case 'superbasics-limit':
      return limit(settings.superbasicsLimit, 'superbasic variable');
    case 'time-limit':
      return limit(settings.timeLimit, 'second');
    case 'stopped':
      return `Stopped on request: ${unfinished}. The warm start goes on from here.`;
  }
}

function stallAdvice(
  { settings, evaluator, structure }: Context,
  { cause, noise = 0 }: Ending,
  error: Measures | undefined,
): string {
  if (cause === 'subproblem' && structure.m > 0) {
    return 'The QP subproblem could not be solved, most likely because rows are nearly dependent or badly scaled. Try rescaling them, or scaling: "all".';
  }
  if (error && error.feasibility > settings.feasibilityTolerance) {
    return 'The rows could not be met, and may be inconsistent or degenerate here. Try another start.';
  }
  if (cause === 'noise') {
    const remedy = evaluator.differences ? 'Give derivatives, or raise' : 'Raise';
    return `The objective has noise or rounding error of about ${brief(noise)}, which hides any smaller gain. ${remedy} functionPrecision and optimalityTolerance.`;
  }
  return 'The functions show no noise, so most likely one is not smooth here, or the minimum lies along a valley too narrow for the arithmetic. Try smoothing kinks such as abs and max, or removing variables that the problem cannot tell apart.';
}
