import type { ActiveSetSolver } from '@superbasic/qp/internal';
import type { Settings } from '../options.js';
import type { Run } from '../requests.js';
import { Evaluator } from './evaluator.js';
import type { Oracle } from './oracle.js';
import { Scaling } from './scaling.js';
import { SecondDerivatives } from './second-derivatives.js';
import type { Sizes } from './sizes.js';
import type { Structure } from './structure.js';

/** What outlasts an attempt. */
export interface Setting {
  readonly structure: Structure;
  readonly settings: Settings;
  readonly run: Run;
  readonly oracle: Oracle;
  readonly sizes: Sizes;
}

/** The problem as one attempt sees it. */
export interface Context extends Setting {
  readonly scaling: Scaling;
  /** Whether the functions are only to be evaluated where the linear rows hold. */
  keepsLinearRows: boolean;
  readonly evaluator: Evaluator;
  /** If the caller gives them, and allows their use. */
  readonly secondDerivatives: SecondDerivatives | undefined;
  /** The sparse active-set method. A problem whose Jacobian is dense does without. */
  readonly activeSet: typeof ActiveSetSolver | undefined;
}

/** Each attempt has scales and difference intervals of its own. */
export function contextFor(
  { structure, settings, run, oracle, sizes }: Setting,
  activeSet: Context['activeSet'],
): Context {
  const scaling = new Scaling(structure, settings);
  const evaluator = new Evaluator(structure, settings, oracle, sizes);
  const { hessian } = structure.source;
  const secondDerivatives =
    hessian && settings.hessian !== 'quasi-newton' && structure.nonlinearVariables.length > 0
      ? new SecondDerivatives(structure, scaling, oracle, hessian)
      : undefined;
  if (!secondDerivatives) sizes.keepSlopes();
  return {
    structure,
    settings,
    run,
    oracle,
    sizes,
    scaling,
    evaluator,
    secondDerivatives,
    activeSet,
    keepsLinearRows: true,
  };
}

/** Written out, so that the copy has the hidden class of every other context. */
export function withSettings(context: Context, settings: Settings): Context {
  const { structure, run, oracle, sizes, scaling, evaluator } = context;
  const { secondDerivatives, activeSet, keepsLinearRows } = context;
  return {
    structure,
    settings,
    run,
    oracle,
    sizes,
    scaling,
    evaluator,
    secondDerivatives,
    activeSet,
    keepsLinearRows,
  };
}

/** The largest size of a scaled variable, which is how far a step may reasonably go. */
export function radiusAt({ sizes, scaling }: Context, values: Float64Array): number {
  const { variables } = sizes;
  let radius = 0;
  for (let j = 0; j < variables.length; j++)
    radius = Math.max(radius, Math.min(Math.abs(values[j]), 2 * variables[j] * scaling.factors[j]));
  return radius;
}
