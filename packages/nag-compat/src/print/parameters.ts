import type { Settings } from '@superbasic/sqp/internal';
import type { Layout } from '../layout.js';
import { fromSolver, parameters, placeOf } from '../options/keywords.js';
import type { OptionSet } from '../options/option-set.js';
import { EPSILON, NEVER } from '../options/solver-table.js';
import { exponential, fixed, titled } from './format.js';

/** The Parameters listing. A solver's option is shown as the solver was given it. */
export function parametersListing(
  layout: Layout,
  settings: Settings,
  options: OptionSet,
  warm: boolean,
): string[] {
  const inForce = (keyword: string): number | string => {
    const parameter = parameters[placeOf(keyword)];
    const { setting } = parameter;
    return setting ? fromSolver(parameter, settings[setting]) : options.value(keyword, layout);
  };
  const shownBy =
    (format: (value: number) => string) =>
    (keyword: string, label = keyword) => {
      const value = inForce(keyword);
      return cell(label, typeof value === 'number' ? format(value) : value);
    };
  const whole = shownBy((value) => String(Math.min(value, NEVER)));
  const real = shownBy((value) => exponential(value, 2));
  const decimal = (keyword: string, digits: number) =>
    shownBy((value) => fixed(value, digits, 10))(keyword);
  const oneOf = (keyword: string, ...labels: string[]) => {
    const value = inForce(keyword);
    return typeof value === 'number' ? cell(labels[value]) : cell(keyword, value);
  };
  const sense = layout.problem.maximize ? 'Maximize' : 'Minimize';
  const section = (count: number) => Math.max(1, Math.floor(count / settings.partialPrice));

  const files = [
    [
      whole('Solution file'),
      whole('Old basis file', 'Old basis file '),
      whole('Print file', '(Print file)'),
    ],
    [
      whole('Insert file'),
      whole('New basis file', 'New basis file '),
      whole('Summary file', '(Summary file)'),
    ],
    [whole('Punch file'), whole('Backup basis file')],
    [whole('Load file'), whole('Dump file')],
  ];
  const frequencies = [
    [
      whole('Print frequency'),
      whole('Check frequency'),
      whole('Save frequency', 'Save new basis map'),
    ],
    [whole('Summary frequency'), whole('Factorization frequency'), whole('Expand frequency')],
  ];
  const subproblems = [
    [oneOf('QPSolver', 'QPsolver Cholesky', 'QPsolver CG', 'QPsolver QN')],
    [
      decimal('Scale tolerance', 3),
      real('Minor feasibility tolerance', 'Minor feasibility tol'),
      whole('Iterations limit', 'Iteration limit'),
    ],
    [
      whole('Scale option'),
      real('Minor optimality tolerance', 'Minor optimality  tol'),
      whole('Minor print level'),
    ],
    [decimal('Crash tolerance', 3), real('Pivot tolerance'), whole('Partial price')],
    [
      whole('Crash option'),
      real('Elastic weight'),
      cell('Prtl price section ( A)', section(layout.variables)),
    ],
    [
      '',
      whole('New superbasics limit', 'New superbasics'),
      cell('Prtl price section (-I)', section(layout.rows)),
    ],
  ];
  const method = [
    [
      cell(settings.feasiblePoint ? 'Feasible point' : sense),
      cell(warm ? 'Warm start' : 'Cold start'),
      whole('Proximal point method', 'Proximal Point method'),
    ],
    [
      cell('Nonlinear objectiv vars', layout.objectiveVariables),
      cell('Objective Row', layout.objectiveRow + 1),
      real('Function precision'),
    ],
    [real('Unbounded step size'), whole('Superbasics limit'), real('Difference interval')],
    [
      real('Unbounded objective'),
      whole('Reduced Hessian dimension', 'Reduced Hessian dim'),
      real('Central difference interval', 'Central difference int'),
    ],
    [
      real('Major step limit'),
      oneOf('Linesearch', 'Derivative linesearch', 'Nonderiv.  linesearch'),
      whole('Derivative option'),
    ],
    [whole('Major iterations limit'), decimal('Linesearch tolerance', 5), whole('Verify level')],
    [
      whole('Minor iterations limit'),
      real('Penalty parameter'),
      whole('Major print level', 'Major Print Level'),
    ],
    ['', real('Major optimality tolerance', 'Major optimality tol')],
  ];
  const hessian = [
    [
      oneOf('Hessian', 'Full-Memory Hessian', 'Limited-Memory Hessian'),
      whole('Hessian updates'),
      whole('Hessian frequency'),
    ],
    ['', '', whole('Hessian flush')],
  ];
  const constraints = [
    [
      cell('Nonlinear constraints', layout.nonlinearRows),
      real('Major feasibility tolerance', 'Major feasibility tol'),
      real('Violation limit'),
    ],
    [cell('Nonlinear Jacobian vars', layout.jacobianVariables)],
  ];
  const miscellaneous = [
    [
      decimal('LU factor tolerance', 2),
      real('LU singularity tolerance', 'LU singularity tol'),
      whole('Timing level'),
    ],
    [decimal('LU update tolerance', 2), real('LU swap tolerance'), whole('Debug level')],
    [
      oneOf('LU pivoting', 'LU partial  pivoting', 'LU rook     pivoting', 'LU complete pivoting'),
      cell('eps (machine precision)', exponential(EPSILON, 2)),
      cell('System information', inForce('System information') ? 'Yes' : 'No'),
    ],
  ];

  return [
    ...titled('Parameters', '='),
    ...group('Files', files),
    ...group('Frequencies', frequencies),
    ...group('QP subproblems', subproblems),
    ...group('The SQP Method', method),
    ...(layout.nonlinearVariables > 0 ? group('Hessian Approximation', hessian) : []),
    ...(layout.nonlinearRows > 0 ? group('Nonlinear constraints', constraints) : []),
    ...group('Miscellaneous', miscellaneous),
  ];
}

const cell = (label: string, value: string | number = '') =>
  label.padEnd(23, '.') + String(value).padStart(10);

const group = (title: string, lines: string[][]) => [
  ...titled(title),
  ...lines.map((cells) => ` ${cells.map((text) => text.padEnd(40)).join('')}`),
];
