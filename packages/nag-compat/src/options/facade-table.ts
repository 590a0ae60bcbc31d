import { atLeast, between, type Parameter } from './parameter.js';
import { EPSILON, NEVER } from './solver-table.js';

const integer = (
  scope: Parameter['scope'],
  keyword: string,
  value: Parameter['default'],
  least: number,
  description: string,
  more?: Partial<Parameter>,
): Parameter => ({
  keyword,
  type: 'integer',
  default: value,
  scope,
  range: atLeast(least),
  description,
  ...more,
});

const choice = (
  scope: Parameter['scope'],
  keyword: string,
  phrases: Record<string, number>,
  value: Parameter['default'],
  description: string,
): Parameter => ({ keyword, type: 'choice', phrases, default: value, scope, description });

const unit = (keyword: string, purpose: string, more?: Partial<Parameter>) =>
  integer('routines', keyword, 0, 0, `The unit ${purpose}. 0 means none.`, more);

const argument = (name: string) => ({ text: `the argument ${name}`, value: () => Number.NaN });

/** The values of `Solution`. */
export const Listing = { never: 0, always: 1, ifConclusive: 2 } as const;

/** The keywords that this package acts on itself. */
export const facadeParameters = (): Parameter[] => [
  integer(
    'routines',
    'Derivative option',
    1,
    0,
    '1: USRFUN sets all of G, which keeps its values between calls. 0: entries that it leaves unset are estimated.',
    { range: between(0, 1) },
  ),
  integer('routines', 'Objective row', argument('OBJROW'), 0, 'Overrides OBJROW.'),
  choice(
    'routines',
    'Start',
    { 'Cold start': 0, 'Warm start': 2, 'Hot start': 3 },
    argument('START'),
    'Overrides START. A hot start is a warm start here.',
  ),
  choice(
    'routines',
    'Sticky parameters',
    { 'Sticky parameters No': 0, 'Sticky parameters Yes': 1 },
    0,
    'Whether the defaults that one solve works out are kept for the next.',
  ),
  choice('routines', 'List', { Nolist: 0, List: 1 }, 0, 'Whether to echo options as they are set.'),
  choice('solver', 'Defaults', { Defaults: 1 }, 0, 'Resets every option, the units included.'),

  unit('Print file', 'for the full log'),
  unit('Summary file', 'for the brief log', { synonyms: ['Summary'] }),
  integer(
    'log',
    'Major print level',
    1,
    0,
    'Digits JFDXbs that switch on the Jacobian, functions, duals, variables, basis statistics and the log line.',
    { synonyms: ['Print level'] },
  ),
  integer(
    'log',
    'Minor print level',
    1,
    0,
    '1 gives the minor log, and 10 the factorisations too.',
    {
      range: { ...between(0, 11), instead: (value) => (value > 0 ? 10 : undefined) },
    },
  ),
  integer('log', 'Print frequency', 100, 1, 'Minor iterations to a line in the print file.', {
    synonyms: ['Log frequency', 'Minor frequency'],
  }),
  integer('log', 'Summary frequency', 100, 1, 'Minor iterations to a line in the summary file.'),
  choice(
    'log',
    'Solution',
    {
      'Solution Yes': Listing.always,
      'Solution No': Listing.never,
      'Solution If Optimal, Infeasible, or Unbounded': Listing.ifConclusive,
    },
    Listing.always,
    'Whether the print file lists the solution.',
  ),
  choice(
    'log',
    'Suppress parameters',
    { 'Suppress parameters': 1, 'Suppress options listing': 1, 'Suppress options listings': 1 },
    0,
    'Leaves out the Parameters listing.',
  ),
  choice('log', 'Scale print', { 'Scale print': 1 }, 0, 'Prints the scales.'),
  choice(
    'log',
    'System information',
    { 'System information No': 0, 'System information Yes': 1 },
    0,
    'Whether to print notes on basis repair, elastic mode and the ending.',
  ),
  integer('log', 'Timing level', 0, 0, 'Above 0, the time of the solve is printed.'),

  unit('Solution file', 'for the solution in E format'),
  unit('New basis file', 'on which a basis map is saved, from time to time and at the end'),
  unit('Backup basis file', 'for a second copy of each periodic map'),
  integer('log', 'Save frequency', 100, 1, 'Minor iterations between basis maps.'),
  unit('Old basis file', 'from which to read a basis map'),
  unit('Punch file', 'for the last basis, in MPS style'),
  unit('Insert file', 'from which to read a Punch file'),
  unit('Dump file', 'for the last names, states and values'),
  unit('Load file', 'from which to read a Dump file'),
];

/** Keywords that are accepted with a note. Each has its default, or NaN if none is known. */
export function idleParameters(): Parameter[] {
  const none = Number.NaN;
  const group = (type: Parameter['type'], description: string, all: Record<string, number>) =>
    Object.entries(all).map(([names, value]): Parameter => {
      const [keyword, ...synonyms] = names.split(' | ');
      return { keyword, synonyms, type, default: value, scope: 'none', description };
    });
  const alone = (keyword: string, description: string, ...phrases: string[]) => {
    const values = phrases.map((phrase, index) => [phrase, index + 1]);
    return choice('none', keyword, Object.fromEntries(values), 0, description);
  };
  const workspaces = ['character', 'integer', 'real'].flatMap((kind) => [
    [`Total ${kind} workspace`, none],
    [`User ${kind} workspace`, 500],
  ]);
  const checks = ['Start objective', 'Stop objective', 'Start constraint', 'Stop constraint'].map(
    (which) => [`${which} check at column | ${which} check at variable`, none],
  );
  const mps = "It describes a problem to SNOPT's MPS reader.";
  const control = "It belongs to SNOPT's optimal control front end.";
  const beforeBegin = 'It acts only before Begin.';

  return [
    ...group('integer', 'The solver finds its own memory.', Object.fromEntries(workspaces)),
    ...group('integer', 'The check covers every column.', Object.fromEntries(checks)),
    ...group('integer', "It is a debugging aid for SNOPT's authors.", {
      'Debug level': 0,
      'Linesearch debug': none,
    }),
    ...group('integer', 'It belongs to other interfaces: use "Derivative option".', {
      'Derivative level': 3,
    }),
    ...group('integer', '"Hessian frequency" and "Hessian updates" govern resets.', {
      'Hessian flush': NEVER,
    }),
    ...group('integer', 'It belongs to the QP solver SQOPT.', { 'Elastic objective': 2 }),
    ...group('integer', 'The move onto the linear rows counts towards "Iterations limit".', {
      'Proximal iterations limit': 200,
    }),
    ...group('real', 'The line search chooses its own step back from an undefined point.', {
      'Backoff factor': none,
    }),
    ...group('real', 'Basis swaps use a threshold of their own.', {
      'LU swap tolerance': EPSILON ** 0.25,
    }),
    ...group('integer', mps, {
      Rows: none,
      Columns: none,
      'Elements | Coefficients': none,
      'MPS file': none,
      'Report file': none,
      'Problem number': none,
      'Nonlinear constraints': none,
      'Nonlinear variables | Nonlinear vars': none,
      'Nonlinear objective variables | Nonlinear objective vars': none,
      'Nonlinear Jacobian variables | Nonlinear Jacobian vars': none,
    }),
    ...group('real', mps, { 'Upper bound': none, 'Lower bound': none }),
    ...group('name', mps, { Objective: none }),
    alone('Jacobian', mps, 'Jacobian Dense', 'Jacobian Sparse'),
    ...group('name', control, { Discretization: none, 'Control solution': none, Refinement: none }),
    ...group('real', control, { 'Refinement tolerance': none }),
    alone('Skip', beforeBegin, 'Skip'),
    alone('Endrun', beforeBegin, 'Endrun'),
    ...group('integer', 'The conjugate-gradient method chooses this for itself.', {
      'CG preconditioning': none,
    }),
  ];
}
