import { State } from '../slack-problem.js';
import { stateAt, transferBounds } from './bounds.js';
import { impliesBound } from './columns.js';
import type { Model } from './model.js';

/** A pivot must be at least this fraction of the largest entry in its row, or in its column. */
const PIVOT_THRESHOLD = 0.01;
/** How many more entries a substitution may add than it removes. */
const MOST_FILL = 10;
/** No fill is counted for a substitution that would touch more entries than this. */
const MOST_TOUCHED = 400;

/** Uses an equality with two entries to remove one of its variables. */
export function reduceDoubleton(model: Model, row: number): void {
  const { rows, columns, value } = model;
  const slack = model.n + row;
  if (rows.length[row] !== 2 || model.lower[slack] !== model.upper[slack]) return;
  let gone = rows.first[row];
  let kept = rows.next[gone];
  const ratio = Math.abs(value[gone] / value[kept]);
  const longer = columns.length[columns.owner[gone]] > columns.length[columns.owner[kept]];
  if (ratio < PIVOT_THRESHOLD || (longer && ratio < 1 / PIVOT_THRESHOLD))
    [gone, kept] = [kept, gone];
  const column = columns.owner[gone];
  if (columns.length[column] > model.room) return;
  const rhs = model.lower[slack];
  if (transferBounds(model, row, column, value[gone], columns.owner[kept], value[kept], rhs))
    substitute(model, gone);
}

/** Removes a column whose bounds follow from the rows, by the equality that causes least fill. */
export function reduceImpliedFree(model: Model, column: number): void {
  const { rows, columns } = model;
  const length = columns.length[column];
  if (!isImplied(model, column, false) || !isImplied(model, column, true)) return;
  let largest = 0;
  for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
    largest = Math.max(largest, Math.abs(model.value[e]));
  }

  model.markRows(column);
  let best = -1;
  let leastFill = MOST_FILL + 1;
  for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
    const row = rows.owner[e];
    const touched = Math.max(1, length - 1) * (rows.length[row] - 1);
    if (model.lower[model.n + row] !== model.upper[model.n + row]) continue;
    if (touched > Math.min(MOST_TOUCHED, model.room)) continue;
    const size = Math.abs(model.value[e]);
    if (size < PIVOT_THRESHOLD * largest || size < PIVOT_THRESHOLD * largestInRow(model, row))
      continue;
    const fill = countFill(model, e, leastFill);
    if (fill >= leastFill) continue;
    best = e;
    leastFill = fill;
  }
  if (best >= 0) substitute(model, best);
}

function isImplied(model: Model, column: number, upper: boolean): boolean {
  const { columns } = model;
  if (!Number.isFinite((upper ? model.upper : model.lower)[column])) return true;
  for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
    if (impliesBound(model, e, upper)) return true;
  }
  return false;
}

function largestInRow({ rows, value }: Model, row: number): number {
  let largest = 0;
  for (let e = rows.first[row]; e >= 0; e = rows.next[e])
    largest = Math.max(largest, Math.abs(value[e]));
  return largest;
}

/** The entries that a substitution would add, less those it removes. It stops at `limit`. */
function countFill(model: Model, pivot: number, limit: number): number {
  const { rows, columns } = model;
  const row = rows.owner[pivot];
  const column = columns.owner[pivot];
  const others = columns.length[column] - 1;
  let fill = -rows.length[row] - others;
  for (let f = rows.first[row]; f >= 0 && fill < limit && others > 0; f = rows.next[f]) {
    if (f !== pivot) fill += others + 1 - model.countShared(column, columns.owner[f]);
  }
  return fill;
}

/** Eliminates the column of `pivot`, taken as free, by means of its row, an equality. */
function substitute(model: Model, pivot: number): void {
  const { rows, columns, value } = model;
  const row = rows.owner[pivot];
  const column = columns.owner[pivot];
  const slack = model.n + row;
  const rhs = model.lower[slack];
  const cost = model.cost[column];
  model.removeRow(row);
  model.removeColumn(column);
  model.subtractFromCosts(row, cost / value[pivot]);
  model.cost[column] = cost;
  for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
    const multiple = value[e] / value[pivot];
    model.shiftRow(rows.owner[e], multiple * rhs);
    for (let f = rows.first[row]; f >= 0; f = rows.next[f]) {
      if (f !== pivot) model.addToEntry(rows.owner[e], columns.owner[f], -multiple * value[f]);
    }
  }

  model.history.push(({ x, states, reducedCosts }) => {
    x[column] = 0;
    x[column] = (rhs - model.activity(row, x)) / value[pivot];
    x[slack] = rhs;
    model.addToSlacks(column, rhs / value[pivot], x);
    states[column] = State.basic;
    reducedCosts[column] = 0;
    reducedCosts[slack] = model.price(column, reducedCosts) / value[pivot];
    states[slack] = stateAt(reducedCosts[slack] < 0);
  });
}
