import type { Settings } from '@superbasic/sqp/internal';
import { atLeast, between, type Parameter, type Rule } from './parameter.js';

/** The unit roundoff, as NAG counts it. */
export const EPSILON = 2 ** -53;
/** A frequency that is never reached. */
export const NEVER = 99_999_999;
/** The most nonlinear variables for which the Hessian is dense by default. */
const FULL_MEMORY = 75;

const numeric =
  (type: 'integer' | 'real') =>
  (
    keyword: string,
    setting: keyof Settings,
    value: number | Rule,
    more?: Partial<Parameter>,
  ): Parameter => ({ keyword, type, setting, default: value, scope: 'solver', ...more });
const integer = /* @__PURE__ */ numeric('integer');
const real = /* @__PURE__ */ numeric('real');

/** Keywords that stand alone, each with the solver's value. */
function choice(
  keyword: string,
  setting: keyof Settings,
  choices: Record<string, unknown>,
  value: number | Rule = 0,
): Parameter {
  const phrases = Object.fromEntries(Object.keys(choices).map((phrase, code) => [phrase, code]));
  const codes = Object.values(choices);
  return { keyword, type: 'choice', setting, phrases, codes, default: value, scope: 'solver' };
}

const rule = (text: string, value: Rule['value']): Rule => ({ text, value });

/** Chooses by a count that may be NaN, which is passed on. */
const byCount = (count: number, limit: number, upTo: number, above: number) =>
  Number.isNaN(count) ? count : count <= limit ? upTo : above;

const unlessLinear = (usual: number, linear: number) =>
  rule(`${usual}; ${linear} for an LP`, (shape) =>
    byCount(shape.nonlinearVariables, 0, linear, usual),
  );

const bySize = (least: number, factor: number) =>
  rule(`max(${least}, ${factor} max(N, NF))`, ({ variables, rows }) =>
    Math.max(least, factor * Math.max(variables, rows)),
  );

/** The keywords that set the solver's options, with NAG's defaults. */
export const solverParameters = (): Parameter[] => [
  {
    keyword: 'Direction',
    type: 'choice',
    phrases: { Minimize: 0, Minimise: 0, Maximize: 1, Maximise: 1, 'Feasible point': 2 },
    default: 0,
    scope: 'solver',
    description: 'The direction of optimisation. "Feasible point" ignores the objective.',
  },
  real('Infinite bound size', 'infiniteBound', 1e20, { synonyms: ['Infinite bound'] }),
  real('Major feasibility tolerance', 'feasibilityTolerance', 1e-6),
  real('Major optimality tolerance', 'optimalityTolerance', 2e-6, {
    synonyms: ['Optimality tolerance'],
  }),
  real('Minor feasibility tolerance', 'minorFeasibilityTolerance', 1e-6, {
    synonyms: ['Feasibility tolerance'],
  }),
  real(
    'Minor optimality tolerance',
    'minorOptimalityTolerance',
    rule('Major optimality tolerance / 2', (_, of) => of('Major optimality tolerance') / 2),
  ),
  real('Function precision', 'functionPrecision', EPSILON ** 0.8, {
    range: { text: 'above 0 and below 1', allows: (value) => value > 0 && value < 1 },
  }),

  integer('Iterations limit', 'minorIterationLimit', bySize(10_000, 10), {
    synonyms: ['Iterations', 'Itns limit'],
  }),
  integer('Major iterations limit', 'iterationLimit', bySize(1000, 3), {
    synonyms: ['Major iterations'],
  }),
  integer('Minor iterations limit', 'subproblemIterations', 500, {
    synonyms: ['Minor iterations'],
  }),
  integer('New superbasics limit', 'newSuperbasicsLimit', 99, { synonyms: ['New superbasics'] }),
  integer(
    'Superbasics limit',
    'superbasicsLimit',
    rule('min(nonlinear variables + 1, N)', ({ nonlinearVariables, variables }) =>
      Math.min(nonlinearVariables + 1, variables),
    ),
  ),
  real('Time limit', 'timeLimit', 0, {
    codes: { 0: Infinity },
    range: atLeast(0),
    description: 'The most seconds for the run. 0 means no limit.',
  }),
  real('Major step limit', 'stepLimit', 2, { synonyms: ['Step limit'] }),
  real('Violation limit', 'violationLimit', 1e6),
  real('Unbounded objective', 'unboundedObjective', 1e15, {
    synonyms: ['Unbounded objective value'],
  }),
  real(
    'Unbounded step size',
    'unboundedStep',
    rule('Infinite bound size', (_, of) => of('Infinite bound size')),
  ),

  choice('Linesearch', 'lineSearch', {
    'Derivative linesearch': 'derivative',
    'Nonderivative linesearch': 'nonderivative',
  }),
  real('Linesearch tolerance', 'lineSearchTolerance', 0.9),
  real('Penalty parameter', 'penaltyParameter', 0),
  real(
    'Difference interval',
    'differenceInterval',
    rule('Function precision ^ 0.5', (_, of) => Math.sqrt(of('Function precision'))),
  ),
  real(
    'Central difference interval',
    'centralDifferenceInterval',
    rule('Function precision ^ 0.3333', (_, of) => of('Function precision') ** 0.3333),
  ),
  integer('Verify level', 'derivativeCheck', 0, {
    codes: { [-1]: 'none', 0: 'direction', 1: 'objective', 2: 'constraints', 3: 'all' },
    description:
      'Which derivatives to compare with differences: -1 none, 0 those along one direction, 1 the objective gradient, 2 the Jacobian, 3 both.',
  }),

  {
    ...choice(
      'Hessian',
      'hessianMemory',
      { 'Hessian full memory': 'full', 'Hessian limited memory': 'limited' },
      rule(`full, up to ${FULL_MEMORY} nonlinear variables`, (shape) =>
        byCount(shape.nonlinearVariables, FULL_MEMORY, 0, 1),
      ),
    ),
    description: 'A dense quasi-Newton matrix, or a diagonal with stored updates.',
  },
  integer('Hessian frequency', 'hessianFrequency', NEVER),
  integer(
    'Hessian updates',
    'hessianUpdates',
    rule(`10; ${NEVER} with full memory`, (_, of) => byCount(of('Hessian'), 0, NEVER, 10)),
  ),

  integer('Elastic mode', 'elasticMode', 1, {
    codes: ['never', 'when-needed', 'always'],
    description:
      'When nonlinear rows may be violated at a price: 0 never, 1 when needed, 2 always.',
  }),
  real('Elastic weight', 'elasticWeight', unlessLinear(10_000, 1), {
    description: 'The first price on violations, relative to the objective gradient.',
  }),
  integer('Proximal point method', 'proximalNorm', 1, { codes: { 1: 1, 2: 2 } }),
  choice('QPSolver', 'searchDirection', {
    'QPSolver Cholesky': 'cholesky',
    'QPSolver CG': 'cg',
    'QPSolver QN': 'quasi-newton',
  }),
  integer(
    'Reduced Hessian dimension',
    'reducedHessianDimension',
    rule('min(2000, Superbasics limit)', (_, of) => Math.min(2000, of('Superbasics limit'))),
    { synonyms: ['Hessian dimension'] },
  ),
  integer('Crash option', 'crash', 3, {
    codes: ['none', 'all-rows', 'linear-first', 'equalities-first'],
    description:
      'The first basis: 0 slacks, 1 a crash on all rows, 2 on linear rows first, 3 on linear equalities first.',
  }),
  real('Crash tolerance', 'crashTolerance', 0.1),
  integer('Partial price', 'partialPrice', unlessLinear(1, 10)),
  real('Pivot tolerance', 'pivotTolerance', EPSILON ** 0.67),
  integer('Expand frequency', 'expandFrequency', 10_000),
  integer('Check frequency', 'checkFrequency', 60),
  integer('Factorization frequency', 'factorizationFrequency', unlessLinear(50, 100), {
    synonyms: ['Factorisation frequency'],
  }),
  integer('Scale option', 'scaling', 0, {
    codes: ['none', 'linear', 'all'],
    phrases: { 'Scale linear variables': 1, 'Scale all variables': 2 },
    description: 'What to equilibrate: 0 nothing, 1 the linear rows and variables, 2 all.',
  }),
  real('Scale tolerance', 'scaleTolerance', 0.9, {
    range: { text: 'above 0 and below 1', allows: (value) => value > 0 && value < 1 },
  }),

  real('LU factor tolerance', 'luFactorTolerance', unlessLinear(3.99, 100)),
  real('LU update tolerance', 'luUpdateTolerance', unlessLinear(3.99, 10)),
  real('LU singularity tolerance', 'luSingularityTolerance', EPSILON ** 0.67),
  real('LU density tolerance', 'luDensityTolerance', 0.6, { range: between(0, 1) }),
  choice('LU pivoting', 'luPivoting', {
    'LU partial pivoting': 'partial',
    'LU rook pivoting': 'rook',
    'LU complete pivoting': 'complete',
  }),
];
