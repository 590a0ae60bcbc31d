import type { Iteration } from '@superbasic/sqp';
import type { IterationDetail, Remark, Settings, Snapshot } from '@superbasic/sqp/internal';
import { indices, type Layout } from '../layout.js';
import { type Column, exponential, integer, titled } from './format.js';
import { ordinaryCalls } from './outcome.js';
import { stateWord } from './solution.js';

export interface MajorRow extends Iteration, IterationDetail {
  /** Minor iterations since the last row. */
  readonly minors: number;
}

/** Each remark's letter and place. Where two share a place, the later one here is shown. */
const FLAGS: Readonly<Record<Remark, readonly [letter: string, place: number]>> = {
  'self-scaled': ['s', 1],
  'update-skipped': ['n', 1],
  'hessian-diagonal': ['R', 3],
  'hessian-reset': ['r', 3],
  'step-limit': ['l', 4],
  'violation-limit': ['d', 4],
  'infeasible-qp': ['i', 5],
  'minor-limit': ['t', 6],
  'new-superbasics-limit': ['T', 6],
  'unbounded-qp': ['u', 6],

  'central-differences': ['c', 7],
};

export function flagsOf(remarks: readonly Remark[]): string {
  const flags = Array<string>(7).fill(' ');
  for (const [remark, [letter, place]] of Object.entries(FLAGS)) {
    if (remarks.includes(remark as Remark)) flags[place - 1] = letter;
  }
  return flags.join('');
}

export const countOrBlank = (count: number): string => (count === 0 ? '' : String(count));
export const sizeOrBlank = (size: number): string => (size === 0 ? '' : exponential(size, 1));

const measure = (value: number, tolerance: number) =>
  value <= tolerance ? `(${exponential(value, 1)})` : `${exponential(value, 1)} `;

export function majorColumns(
  layout: Layout,
  settings: Settings,
  brief: boolean,
): Column<MajorRow>[] {
  const constrained = layout.nonlinearRows > 0;
  const full = (...columns: Column<MajorRow>[]) => (brief ? [] : columns);
  const ifConstrained = ([heading, width, text]: Column<MajorRow>): Column<MajorRow> =>
    constrained ? [heading, width, text] : ['', width, () => ''];
  const merit = (row: MajorRow) =>
    (constrained ? row.merit : row.objective) + layout.objectiveShift;
  return [
    ...full(['Itns', 7, (row) => String(row.minorIterations)]),
    ['Major', 6, (row) => String(row.iteration)],
    ['Minors', 7, (row) => String(row.minors)],
    ['Step', brief ? 9 : 8, (row) => sizeOrBlank(row.step)],
    [constrained ? 'nCon' : 'nObj', 7, (row) => String(ordinaryCalls(row.evaluations, row))],
    ifConstrained([
      'Feasible ',
      10,
      (row) => measure(row.feasibility, settings.feasibilityTolerance),
    ]),
    ['Optimal ', 9, (row) => measure(row.optimality, settings.optimalityTolerance)],
    [constrained ? 'MeritFunction' : 'Objective', 14, (row) => exponential(merit(row), 7)],
    ...full(
      ['L+U', 8, (row) => String(row.factorNonzeros)],
      ['BSwap', 6, (row) => countOrBlank(row.basisSwaps)],
    ),
    ['nS', brief ? 6 : 7, (row) => countOrBlank(row.superbasics)],
    ...full(['condHz', 8, (row) => sizeOrBlank(row.reducedHessianCondition)]),
    ifConstrained(['Penalty', 8, (row) => sizeOrBlank(row.penaltyNorm)]),
    ['', 0, (row) => (brief ? ' ' : ' _') + flagsOf(row.remarks)],
  ];
}

/** What the digits J, F, D and X of `Major print level` add to a major iteration. */
export function* iterateListing(layout: Layout, level: number, point: Snapshot): Generator<string> {
  const { variables: n, isNonlinear, jacobian } = layout;
  const wanted = (digit: number) => Math.floor(level / digit) % 10 > 0;
  const nonlinear = indices(layout.size).filter((k) => isNonlinear[k]);
  const rows = nonlinear.filter((k) => k >= n);
  const list = (title: string, places: number[], values: Float64Array) => {
    const cells = places.map(
      (k) => integer(k < n ? k + 1 : k - n + 1, 8) + exponential(values[k], 7, 16),
    );
    return places.length > 0 ? [...titled(title), ...inLines(cells, 5, '', '')] : [];
  };

  if (wanted(100))
    yield* list(
      'Nonlinear variables',
      nonlinear.filter((k) => k < n),
      point.values,
    );
  if (wanted(1000)) yield* list('Multipliers of the nonlinear rows', rows, point.multipliers);
  if (wanted(10_000)) yield* list('Values of the nonlinear rows', rows, point.values);
  if (!wanted(100_000) || jacobian.rows.length === 0) return;

  yield* titled('x and Jacobian');
  const columns = indices(n).map((): string[] => []);
  point.jacobian.forEach((value, k) => {
    columns[jacobian.columns[k]].push(integer(jacobian.rows[k] + 1, 8) + exponential(value, 5, 14));
  });
  for (const [j, cells] of columns.entries()) {
    const state = stateWord(layout, point, j).padStart(4);
    const head = integer(j + 1, 8) + exponential(point.values[j], 5, 14) + state;
    yield* inLines(cells, 4, head, ' '.repeat(head.length));
  }
}

const inLines = (cells: string[], count: number, first: string, rest: string) =>
  indices(Math.ceil(cells.length / count)).map(
    (line) => (line === 0 ? first : rest) + cells.slice(line * count, (line + 1) * count).join(''),
  );
