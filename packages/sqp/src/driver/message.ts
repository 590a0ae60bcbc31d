import type { Context } from '../problem/context.js';
import type { Culprit } from '../result.js';
import type { Measures } from '../verify/convergence.js';
import { variableName } from '../verify/culprits.js';
import type { Ending } from '../verify/ending.js';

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
  const limit = (what: string) =>
    `Reached the limit of ${what}: ${figures}. The warm start goes on from here.`;
  const running = () =>
    list(culprits, ({ name, value }) => `${name} ${value > 0 ? 'rises' : 'falls'}`);
  const violated = () => list(culprits, ({ name, value }) => `${name} by ${precise(value)}`);

  switch (ending.status) {
    case 'optimal':
      if (structure.sign === 0) return `Found a feasible point: ${violation}.`;
      return ending.rounded
        ? `Optimal to within rounding error: ${figures}.`
        : `Optimal: ${figures}.`;
    case 'inaccurate':
      return `Nearly optimal, but no better point could be found: ${figures}. If the functions are noisy, raise functionPrecision and optimalityTolerance.`;
    case 'infeasible':
      return ending.cause === 'linear-rows'
        ? `The linear rows and bounds cannot all be met. The least total violation misses ${violated()}.`
        : `Locally infeasible: no nearby point has less violation. It misses ${violated()}. Check these rows, or try another start.`;
    case 'unbounded':
      return `Unbounded: the objective improves without limit as ${running()}. Look for a missing bound or row.`;
    case 'undefined': {
      const what =
        list(culprits, ({ name, value }) => `${name} is ${value}`) || 'a value overflows';
      if (ending.cause === 'fixed-variable')
        return `Undefined at the solution: ${what}. In the variables that are not fixed the point is optimal: ${figures}. Make such a variable a constant.`;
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
        return 'Stalled: the objective still improves steeply toward a bound, too near it for differences, and may have no limit there. Move the bound away from the singularity, or give derivatives.';
      return `Stalled: ${figures}. ${stallAdvice(context, ending, error)}`;
    case 'iteration-limit':
      return limit(`${settings.iterationLimit} major iterations`);
    case 'minor-iteration-limit':
      return limit(`${settings.minorIterationLimit} minor iterations`);
    case 'evaluation-limit':
      return limit(`${settings.evaluationLimit} evaluations`);
    case 'superbasics-limit':
      return limit(`${settings.superbasicsLimit} superbasic variables`);
    case 'time-limit':
      return limit(`${settings.timeLimit} seconds`);
    case 'stopped':
      return `Stopped on request: ${figures}. The warm start goes on from here.`;
  }
}

function stallAdvice(
  { settings, evaluator, structure }: Context,
  { cause }: Ending,
  error: Measures | undefined,
): string {
  if (cause === 'subproblem' && structure.m > 0) {
    return 'The QP subproblem could not be solved, most likely because rows are nearly dependent or badly scaled. Try rescaling them, or scaling: "all".';
  }
  if (error && error.feasibility > settings.feasibilityTolerance) {
    return 'The rows could not be met, and may be inconsistent or degenerate here. Try another start.';
  }
  return evaluator.differences
    ? 'Most likely the functions are too noisy or too sharply curved for differences. Try giving derivatives, or rescaling the variables.'
    : 'Most likely a function is not smooth here, or the variables are badly scaled. Try smoothing kinks such as abs and max, or rescaling.';
}
