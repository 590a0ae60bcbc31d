import { describe, expect, it } from 'vitest';
import {
  balancedFlows,
  curve,
  degenerateProgram,
  disc,
  dispatch,
  linearProgram,
  nonlinearProgram,
  polynomialFit,
  valley,
  withDerivatives,
} from '../testing/models.js';
import { type Model, Program } from '../testing/program.js';
import { listKeywords, vocabulary } from './keywords.js';

/** An option must change the run on one of these at least. The quick ones come first. */
const MODELS: Model[] = [
  disc,
  valley,
  dispatch,
  withDerivatives(dispatch, []),
  {
    ...disc,
    bounds: [
      [2, 3],
      [2, 3],
    ],
  },
  curve(
    2,
    (x) => -x,
    () => -1,
  ),
  curve(
    0,
    (x) => (x - 1000) ** 2 / 2000 - 500,
    (x) => (x - 1000) / 1000,
  ),
  linearProgram(),
  degenerateProgram(4),
  { x: [0], bounds: [[0, 1]], rows: [[1.1, 2]], objrow: 0, a: [[1, 1, 1]] },
  nonlinearProgram(),
  balancedFlows(),
  polynomialFit(22),
];

/** Each option, and any options that both runs share. */
const CASES: [option: string, ...shared: string[]][] = [
  ['Maximize'],
  ['Minimize', 'Maximize'],
  ['Feasible point'],
  ['Defaults', 'Maximize'],
  ['Infinite bound size 5', 'Unbounded step size 1e20'],
  ['Major feasibility tolerance 1e-1', 'Major optimality tolerance 1e-1'],
  ['Major optimality tolerance 1e-2', 'Minor optimality tolerance 1e-6'],
  ['Minor feasibility tolerance 0.5'],
  [
    'Minor optimality tolerance 0.1',
    'Major optimality tolerance 0.1',
    'Minor optimality tolerance 1e-9',
  ],
  [
    'Function precision 0.1',
    'Verify level -1',
    'Difference interval 1e-7',
    'Central difference interval 1e-5',
  ],
  ['Iterations limit 5'],
  ['Major iterations limit 2'],
  ['Minor iterations limit 1'],
  ['New superbasics limit 1'],
  ['Superbasics limit 2'],
  ['Time limit 1e-9'],
  ['Major step limit 0.01'],
  ['Violation limit 1e-3'],
  ['Unbounded objective 100'],
  ['Unbounded step size 10'],
  ['Nonderivative linesearch'],
  ['Derivative linesearch', 'Nonderivative linesearch'],
  ['Linesearch tolerance 0.01'],
  ['Penalty parameter 1000'],
  ['Difference interval 1e-4'],
  ['Central difference interval 1e-2'],
  ['Verify level 3'],
  ['Hessian limited memory'],
  ['Hessian full memory', 'Hessian limited memory'],
  ['Hessian frequency 2'],
  ['Hessian updates 2', 'Hessian limited memory'],
  ['Elastic mode 0'],
  ['Elastic mode 2'],
  ['Elastic weight 0.1'],
  ['Proximal point method 2'],
  ['QPSolver CG'],
  ['QPSolver QN'],
  ['QPSolver Cholesky', 'QPSolver CG'],
  ['Reduced Hessian dimension 2'],
  ['Crash option 0'],
  ['Crash option 1'],
  ['Crash option 2'],
  ['Crash tolerance 0.9'],
  ['Partial price 1'],
  ['Pivot tolerance 0.1'],
  ['Expand frequency 2'],
  ['Check frequency 1'],
  ['Factorization frequency 2'],
  ['Scale option 1'],
  ['Scale linear variables'],
  ['Scale all variables'],
  ['Scale tolerance 0.01', 'Scale option 1'],
  ['LU factor tolerance 1', 'Factorization frequency 5'],
  ['LU update tolerance 1'],
  ['LU singularity tolerance 0.3', 'Factorization frequency 5'],
  ['LU density tolerance 0.01', 'Factorization frequency 5'],
  ['LU rook pivoting', 'Factorization frequency 5', 'LU factor tolerance 2'],
  ['LU complete pivoting', 'Factorization frequency 5', 'LU factor tolerance 2'],
  [
    'LU partial pivoting',
    'Factorization frequency 5',
    'LU factor tolerance 2',
    'LU complete pivoting',
  ],
];

/** Every minor iteration, every call of USRFUN and the outcome, but nothing that only quotes an option. */
function pathOf(model: Model, options: string[]): string {
  const program = new Program(model, ...options);
  program.set(
    'Print file 9',
    'Suppress parameters',
    'Print frequency 1',
    'Minor print level 10',
    'Solution No',
  );
  const { ifail } = program.solve();
  return JSON.stringify([
    ifail,
    program.print
      .filter((line) => /^ +(\d|Factorize)/.test(line))
      .map((line) => line.replace(/[()]/g, ' ')),
    program.calls,
    program.args.x,
  ]);
}

describe('options that have a meaning', () => {
  const usual = MODELS.map((model) => pathOf(model, []));

  it('leave a run the same to the bit when they are not changed', () => {
    expect(MODELS.every((model, k) => pathOf(model, []) === usual[k])).toBe(true);
  });

  it.each(CASES)('%s changes what the solver does', (option, ...shared) => {
    const changes = (model: Model, k: number) => {
      const path = pathOf(model, [...shared, option]);
      const refused = path.startsWith('[2,');
      return !refused && path !== (shared.length > 0 ? pathOf(model, shared) : usual[k]);
    };
    expect(MODELS.some(changes)).toBe(true);
  });

  it('are all among these cases, if the solver is what acts on them', () => {
    const covered = CASES.map(
      ([option]) => vocabulary.match(option.replace(/ [\d.e-]+$/, ''))[0].phrase,
    );
    const missing = listKeywords().filter(
      ({ scope, keyword }) => scope === 'solver' && !covered.includes(keyword),
    );
    expect(missing).toEqual([]);
  });
});
