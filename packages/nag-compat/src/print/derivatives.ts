import type { DerivativeComparison } from '@superbasic/sqp/internal';
import type { Layout } from '../layout.js';
import { exponential, integer } from './format.js';

type Comparisons = readonly DerivativeComparison[];

export const derivativeCount = (given: number, total: number): string[] => [
  '',
  ` The user has defined${integer(given, 8)}   out of${integer(total, 8)}   first  derivatives`,
];

const worstOf = (comparisons: Comparisons) =>
  comparisons.reduce((worst, next) => (next.relativeError > worst.relativeError ? next : worst));

const verdict = (subject: string, comparisons: Comparisons) =>
  comparisons.every(({ agrees }) => agrees)
    ? ` The ${subject} gradients seem to be OK.`
    : ` XXX  The ${subject} gradients seem to be incorrect.`;

export function cheapTest(layout: Layout, comparisons: Comparisons): string[] {
  const lines = ['', ' Cheap test of user-supplied problem derivatives...'];
  const constraints = comparisons.filter(({ row }) => row >= 0);
  if (constraints.length > 0) {
    const { relativeError, row } = worstOf(constraints);
    const where = `in constraint${integer(layout.variables + row + 1, 6)}`;
    lines.push('', verdict('constraint', constraints), '');
    lines.push(` -->  The largest discrepancy was${exponential(relativeError, 2, 12)}  ${where}`);
  }
  const objective = comparisons.find(({ row }) => row < 0);
  if (objective) {
    lines.push('', verdict('objective ', [objective]), '');
    lines.push(` Gradient projected in one direction${exponential(objective.given, 11, 20)}`);
    lines.push(` Difference approximation           ${exponential(objective.estimate, 11, 20)}`);
  }
  return lines;
}

/** `elementOf` gives the 1-based place of a Jacobian entry among the caller's. */
export function verification(
  comparisons: Comparisons,
  elementOf: (row: number, variable: number) => number,
): string[] {
  const table = comparisons.map(({ row, variable, at, interval, given, estimate, agrees }) => {
    const column = integer(variable + 1, 7) + exponential(at, 8, 16) + exponential(interval, 2, 10);
    const place =
      row < 0
        ? 'Objective'.padStart(20)
        : integer(elementOf(row, variable), 10) + integer(row + 1, 10);
    const values = exponential(given, 8, 18) + exponential(estimate, 8, 18);
    return `${column}${place}${values}  ${agrees ? 'ok' : 'bad?'}`;
  });
  return [
    '',
    ' Verification of user-supplied problem derivatives.',
    '',
    ' Column       x(j)        dx(j)    Element no.    Row        Derivative    Difference approxn',
    '',
    ...table,
    ...tally(
      'Jacobian elements',
      comparisons.filter(({ row }) => row >= 0),
    ),
    ...tally(
      'objective gradients',
      comparisons.filter(({ row }) => row < 0),
    ),
  ];
}

function tally(subject: string, comparisons: Comparisons): string[] {
  if (comparisons.length === 0) return [];
  const [first, last] = [0, comparisons.length - 1].map((k) => comparisons[k].variable + 1);
  const range = `${subject} in cols${integer(first, 7)}  thru${integer(last, 6)}`;
  const bad = comparisons.filter(({ agrees }) => !agrees).length;
  const { relativeError, row, variable } = worstOf(comparisons);
  const where = `${row < 0 ? '' : `row${integer(row + 1, 6)},  `}column${integer(variable + 1, 6)}`;
  return [
    '',
    bad === 0
      ? `${integer(comparisons.length, 7)}  ${range}  seem to be OK.`
      : ` XXX${integer(bad, 7)}  ${range}  seem to be incorrect.`,
    ` -->  The largest relative error was${exponential(relativeError, 2, 12)}   in ${where}`,
  ];
}
