import {
  defaultsOf,
  methodOptions,
  option,
  resolveOptions,
  type SettingsOf,
} from '@superbasic/qp/internal';
import type { Iteration } from './events.js';
import type { WarmStart } from './result.js';

export const optionTable = {
  feasibilityTolerance: option.positive(1e-6, 'The allowed relative violation of nonlinear rows.'),
  optimalityTolerance: option.positive(
    1e-6,
    'The allowed relative complementarity gap, and gain of a further step.',
  ),
  minorFeasibilityTolerance: option.positive(
    1e-6,
    'The allowed violation of linear rows, and of the rows of each QP.',
  ),
  minorOptimalityTolerance: option.positive(
    1e-6,
    'The loosest optimality tolerance of the last QPs.',
  ),
  functionPrecision: option.positive(1.72e-13, 'The relative accuracy of the functions.'),
  infiniteBound: option.positive(1e20, 'Bounds of this size or more are absent.'),
  feasiblePoint: option.choice([false, true], 'Ignore the objective, and find a feasible point.'),

  iterationLimit: option.count(
    20_000,
    'The most major iterations. With 0 the start is only tested.',
  ),
  minorIterationLimit: option.count(Infinity, 'The most QP iterations in the whole run.'),
  evaluationLimit: option.count(Infinity, 'The most evaluations of the functions.'),
  timeLimit: option.nonnegative(Infinity, 'The most seconds for the run.'),
  restartLimit: option.count(
    3,
    'The most restarts from a perturbed point, after a failure. With 0 an undefined start is not moved either.',
  ),
  subproblemIterations: option.period(
    500,
    'A feasible QP finishes early after this many iterations.',
  ),
  newSuperbasicsLimit: option.period(
    99,
    'A QP finishes early once it has gained more than this many superbasics.',
  ),
  unboundedObjective: option.positive(
    1e15,
    'An objective that improves by this much, relative to its first size, is unbounded.',
  ),
  unboundedStep: option.positive(
    1e20,
    'A step this long, along which the objective falls, is unbounded.',
  ),

  method: option.choice(
    ['auto', 'sqp', 'interior'],
    'Sequential quadratic programming, or a primal-dual interior method. "auto" chooses by the shape of the problem, and turns to the other if the first fails or crawls.',
  ),
  hessian: option.choice(
    ['auto', 'quasi-newton', 'exact'],
    'Where second derivatives come from. "auto" uses exact ones if the problem has them.',
  ),
  hessianMemory: option.choice(
    ['auto', 'full', 'limited'],
    'A dense quasi-Newton matrix, or a diagonal with stored updates. "auto" chooses by the number of nonlinear variables.',
  ),
  hessianUpdates: option.period(10, 'Limited memory: the number of updates that are stored.'),
  hessianFrequency: option.period(Infinity, 'Full memory: the number of updates between resets.'),

  lineSearch: option.choice(
    ['derivative', 'nonderivative'],
    'Whether trial points need derivatives. They never do when some are estimated.',
  ),
  lineSearchTolerance: option.fraction(0.9, 'Smaller values ask for a more exact line search.'),
  stepLimit: option.positive(
    2,
    'The first trial step changes x by at most this times 1 + its size.',
  ),
  violationLimit: option.positive(
    1e6,
    'No row may be violated by more than this times max(1, its first violation).',
  ),
  penaltyParameter: option.nonnegative(0, 'The first penalty on each row in the merit function.'),
  elasticMode: option.choice(
    ['when-needed', 'never', 'always'],
    'When nonlinear rows may be violated under a penalty.',
  ),
  elasticWeight: option.positive(
    1e4,
    'The first such penalty, relative to the objective gradient.',
  ),
  proximalNorm: option.choice(
    [2, 1],
    'The norm in which the start is moved as little as possible to meet the linear rows.',
  ),
  scaling: option.choice(
    ['auto', 'none', 'linear', 'all'],
    '"auto" scales the variables and rows that are far from unit size. "linear" equilibrates the linear rows and variables, and "all" every row and variable.',
  ),

  differenceInterval: option.positive(
    4.15e-7,
    'The forward difference step, relative to 1 + |x|. Unless one of the two is set, both are measured for each variable.',
  ),
  centralDifferenceInterval: option.positive(
    5.57e-5,
    'The central difference step, relative to 1 + |x|.',
  ),
  derivativeCheck: option.choice(
    ['on-stall', 'none', 'direction', 'objective', 'constraints', 'all'],
    'Which derivatives to compare with differences at the start: those along one direction, or each entry. Unless it is "none", all are checked when the line search stalls.',
  ),

  ...methodOptions,
};

export type OptionValues = SettingsOf<typeof optionTable>;

export interface Settings extends OptionValues {
  /** Whether the caller has set a difference interval, which is then not tuned. */
  fixedIntervals: boolean;
}

/** Options of `minimize`, `solve` and `solveAsync`. An unknown one is refused. */
export interface Options extends Partial<OptionValues> {
  /** From an earlier result, for a problem of the same size. It replaces `start`. */
  warmStart?: WarmStart;
  /** Called after each major iteration. Return `'stop'` to end the run. */
  onIteration?(iteration: Iteration): unknown;
  signal?: AbortSignal;
  /** @internal When the caller's own set-up began, on the clock of `performance.now()`. */
  startedAt?: number;
}

export const defaultSettings: Readonly<Settings> = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ defaultsOf(optionTable),
  { fixedIntervals: false },
);

const RUN_KEYS = ['warmStart', 'onIteration', 'signal', 'startedAt'];

export function settingsFrom(options: Options): Settings {
  const settings = resolveOptions(optionTable, defaultSettings, options, RUN_KEYS);
  if ((options.differenceInterval ?? options.centralDifferenceInterval) !== undefined)
    settings.fixedIntervals = true;
  return settings;
}

/** A spread would give the copy a hidden class of its own, and slow all the code that reads it. */
export function amended<Changes extends Partial<Settings>>(
  settings: Settings,
  changes: Changes,
): Settings & Changes {
  return Object.assign(settingsFrom({}), settings, changes);
}
