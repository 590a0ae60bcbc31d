import { indices, type Layout } from '../layout.js';
import { exponential, field, fixed, integer, titled } from './format.js';

export function matrixStatistics(layout: Layout): string[] {
  const { variables: n, rows: m, lower, upper, problem, jacobian } = layout;
  const isFixed = (k: number) => lower[k] === upper[k];
  const finiteBounds = (k: number) => Number(lower[k] > -Infinity) + Number(upper[k] < Infinity);
  const kinds = (label: string, first: number, count: number) => {
    const [normal, free, equal, bounded] = [0, 1, 2, 3];
    const totals = [0, 0, 0, 0];
    for (let k = first; k < first + count; k++) {
      totals[isFixed(k) ? equal : [free, normal, bounded][finiteBounds(k)]]++;
    }
    return label.padEnd(8) + [count, ...totals].map((total) => integer(total, 12)).join('');
  };

  // The Jacobian's places hold zeros at this stage.
  const entries = new Map<number, number>();
  const add = (i: number, j: number, value: number) =>
    entries.set(i * n + j, (entries.get(i * n + j) ?? 0) + value);
  const { linear = { rows: [], columns: [], values: [] }, cost = [] } = problem;
  for (let k = 0; k < linear.rows.length; k++)
    add(linear.rows[k], linear.columns[k], linear.values[k]);
  for (let k = 0; k < jacobian.rows.length; k++) add(jacobian.rows[k], jacobian.columns[k], 0);
  const sizes = [...entries]
    .filter(([place]) => !isFixed(place % n) && finiteBounds(n + Math.floor(place / n)) > 0)
    .map(([, value]) => value);
  const priced = indices(cost.length).filter((j) => cost[j] !== 0);
  const costs = priced.filter((j) => !isFixed(j)).map((j) => cost[j]);
  const elements = entries.size + (layout.objectiveRow >= 0 ? priced.length : 0);
  const density = fixed((100 * elements) / Math.max(1, m * n), 3, 12);

  return [
    ...titled('Matrix statistics'),
    '               Total      Normal        Free       Fixed     Bounded',
    kinds(' Rows', n, m),
    kinds(' Columns', 0, n),
    '',
    `${field(' No. of matrix elements', elements, 44)}     Density${density}`,
    ...extremes(sizes, '(excluding fixed columns,', ' free rows, and RHS)'),
    '',
    field(' No. of objective coefficients', priced.length, 44),
    ...extremes(costs, '(excluding fixed columns)', ''),
  ];
}

function extremes(values: readonly number[], first: string, second: string): string[] {
  if (values.length === 0) return [];
  const biggest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const smallest = values.reduce((least, value) => Math.min(least, Math.abs(value)), Infinity);
  return [
    `${field(' Biggest', exponential(biggest, 4), 44)}  ${first}`,
    `${field(' Smallest', exponential(smallest, 4), 44)}  ${second}`,
  ];
}

export function problemSizes(layout: Layout): string[] {
  const { variables, rows, nonlinearRows, nonlinearVariables } = layout;
  const pair = (left: string, first: number, right: string, second: number) =>
    ` ${field(left, first, 29)}     ${field(right, second, 26)}`;
  return [
    '',
    pair('Nonlinear constraints', nonlinearRows, 'Linear constraints', rows - nonlinearRows),
    pair(
      'Nonlinear variables',
      nonlinearVariables,
      'Linear variables',
      variables - nonlinearVariables,
    ),
    pair(
      'Jacobian  variables',
      layout.jacobianVariables,
      'Objective variables',
      layout.objectiveVariables,
    ),
    pair('Total constraints', rows, 'Total variables', variables),
  ];
}

/** The range of the scales and, if `each`, all of them. */
export function scaleNotes(columns: Float64Array, rows: Float64Array, each: boolean): string[] {
  const range = (label: string, scales: Float64Array) => {
    const sorted = scales.toSorted();
    const ends = [sorted[0], sorted[sorted.length - 1]].map((scale) => exponential(scale, 1, 12));
    return scales.length > 0 ? [label.padEnd(8) + ends.join('')] : [];
  };
  const list = (title: string, scales: Float64Array) => [
    ...titled(title),
    ...Array.from(scales, (scale, k) => integer(k + 1, 8) + exponential(scale, 5, 16)),
  ];
  return [
    ...titled('Scaling'),
    '           Min scale   Max scale',
    ...range(' Col', columns),
    ...range(' Row', rows),
    ...(each ? [...list('Row scales', rows), ...list('Column scales', columns)] : []),
  ];
}
