import type { Settings } from '../options.js';
import type { Structure } from '../problem/structure.js';

export type MethodName = 'sqp' | 'interior';

/** With more bounds and inequalities than this, SQP's subproblems take many factorisations each. */
const MANY_BOUNDS = 150;
/** With so few variables, few of them can be active, and the active-set method soon finds which. */
const FEWEST = 30;
/** Up to this many nonlinear variables, SQP's dense estimate of the Hessian saves evaluations. */
const FEW_VARIABLES = 150;
/** The minor iterations that the first method may take, and the growth of that at each handover. */
const FIRST_BUDGET = 500;
const GROWTH = 3;

/** A method, and the minor iterations that it may take before the other has its turn. */
export interface Turn {
  readonly method: MethodName;
  readonly budget: number;
}

/** The method for a cold start, or else for a warm one. */
export function firstTurn(structure: Structure, settings: Settings, warm: boolean): Turn {
  if (settings.method !== 'auto') return { method: settings.method, budget: Infinity };
  const { n, m, lower, upper, nonlinearRows, nonlinearVariables, source } = structure;
  let bounds = 0;
  for (let j = 0; j < n + m; j++)
    if (lower[j] < upper[j] && (lower[j] > -Infinity || upper[j] < Infinity)) bounds++;
  const isExact = source.hessian !== undefined && settings.hessian !== 'quasi-newton';
  const isLarge =
    bounds > MANY_BOUNDS && (isExact ? n > FEWEST : nonlinearVariables.length > FEW_VARIABLES);
  if (isLarge && !warm && nonlinearRows.length > 0)
    return { method: 'interior', budget: FIRST_BUDGET };
  // On a small problem, the minor iterations are changes of basis, and cost far less.
  return { method: 'sqp', budget: isLarge ? FIRST_BUDGET : FIRST_BUDGET * GROWTH + 10 * (n + m) };
}

export function nextTurn({ method, budget }: Turn): Turn {
  return { method: method === 'sqp' ? 'interior' : 'sqp', budget: GROWTH * budget };
}
