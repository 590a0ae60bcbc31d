import type { Factorization, MinorIteration } from '@superbasic/sqp/internal';
import { type Column, exponential, field } from './format.js';
import { countOrBlank, sizeOrBlank } from './major-log.js';

type MinorColumn = Column<MinorIteration>;

const variable = (index: number) => countOrBlank(index + 1);
/** The method has no such count. The column is kept so that the others stay in their places. */
const empty = (heading: string, width: number): MinorColumn => [heading, width, () => ''];

const ITERATION: MinorColumn = ['Itn', 7, (row) => String(row.iteration)];
const INFEASIBILITIES: MinorColumn = ['nInf', 7, (row) => countOrBlank(row.infeasibilities)];
const PIVOT: MinorColumn = ['Pivot', 9, (row) => sizeOrBlank(row.pivot)];
const FACTORS: MinorColumn = ['L+U', 8, (row) => String(row.factorNonzeros)];
const EXCHANGE: readonly MinorColumn[] = [
  ['+SBS', 7, (row) => variable(row.entering)],
  ['-SBS', 7, (row) => variable(row.leavingSuperbasic)],
  ['-BS', 7, (row) => variable(row.leavingBasic)],
];

const reducedCost = (row: MinorIteration) => sizeOrBlank(row.reducedCost);
const step = (row: MinorIteration) => sizeOrBlank(row.step);
const sum = (row: MinorIteration) => sizeOrBlank(row.infeasibilitySum);
const objective = (digits: number) => (row: MinorIteration) =>
  row.phase === 'feasibility' ? '' : exponential(row.objective, digits);

/** The log of a problem with no nonlinear part. */
export function simplexColumns(brief: boolean): MinorColumn[] {
  const full = (...columns: MinorColumn[]) => (brief ? [] : columns);
  return [
    ITERATION,
    ...full(empty('pp', 3)),
    ['dj', 9, reducedCost],
    ...full(...EXCHANGE),
    ['Step', 9, step],
    ...full(PIVOT),
    INFEASIBILITIES,
    ['sInf', 9, sum],
    ['Objective', 16, objective(8)],
    ...full(FACTORS, empty('ncp', 4)),
  ];
}

export function subproblemColumns(
  kind: 'LP' | 'QP',
  elastic: boolean,
  brief: boolean,
): MinorColumn[] {
  const full = (...columns: MinorColumn[]) => (brief ? [] : columns);
  const ifQuadratic = (...columns: MinorColumn[]) => (kind === 'QP' ? columns : []);
  return [
    ITERATION,
    [`${kind}mult`, brief ? 9 : 13, reducedCost],
    [`${kind}step`, 8, step],
    INFEASIBILITIES,
    ['SumInf', 9, sum],
    ['rgNorm', 9, (row) => sizeOrBlank(row.reducedGradientNorm)],
    [elastic ? `Elastic ${kind}obj` : `${kind}objective`, 15, objective(7)],
    ...full(...EXCHANGE, PIVOT, FACTORS, empty('ncp', 4)),
    ...ifQuadratic(
      ['nS', 6, (row) => countOrBlank(row.superbasics)],
      ...full(['condHz', 8, (row) => sizeOrBlank(row.reducedHessianCondition)]),
    ),
  ];
}

const DEMAND: Readonly<Record<Factorization['reason'], number>> = {
  start: 0,
  updates: 1,
  growth: 2,
  residuals: 10,
  instability: 11,
};

export function factorizationLines(
  record: Factorization,
  count: number,
  iteration: number,
  rows: number,
): string[] {
  const { matrixNonzeros, factorNonzeros } = record;
  const percent = (part: number, whole: number) => ((100 * part) / Math.max(1, whole)).toFixed(2);
  const line = (cells: Record<string, string | number>) =>
    Object.entries(cells)
      .map(([label, value]) => ` ${field(label, value, 16)} `)
      .join('');
  return [
    '',
    line({
      Factorize: count,
      Demand: DEMAND[record.reason],
      Itn: iteration,
      Slacks: record.slacks,
      Replaced: record.replaced,
      BSwap: record.swaps,
    }),
    line({
      m: rows,
      Elems: matrixNonzeros,
      Density: percent(matrixNonzeros, rows * rows),
      'L+U': factorNonzeros,
      Incres: percent(factorNonzeros - matrixNonzeros, matrixNonzeros),
    }),
  ];
}
