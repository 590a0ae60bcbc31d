import { type Iterate, State } from '../slack-problem.js';
import { fixColumn, pressesUp, stateAt, TOLERANCE } from './bounds.js';
import type { Model } from './model.js';

/** A singleton is left alone if its entry is so small that its cost would swamp the others. */
const SMALLEST_SINGLETON = 1e-4;

/** Removes a column that is fixed, that nothing keeps from a bound, or that acts as a slack. */
export function reduceColumn(model: Model, column: number): void {
  const cost = model.cost[column];
  const lower = model.lower[column];
  const upper = model.upper[column];
  const length = model.columns.length[column];
  if (lower === upper) fixColumn(model, column, false);
  else if (cost >= 0 && lower > -Infinity && !isBlocked(model, column, false))
    fixColumn(model, column, false);
  else if (cost <= 0 && upper < Infinity && !isBlocked(model, column, true))
    fixColumn(model, column, true);
  else if (length === 0 && cost === 0) fixColumn(model, column, false);
  else if (length === 1) reduceSingleton(model, model.columns.first[column]);
}

/** Whether any row has a bound that stands in the way of a column going up, or down. */
function isBlocked(model: Model, column: number, up: boolean): boolean {
  const { rows, columns } = model;
  for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
    const bounds = up === model.value[e] > 0 ? model.upper : model.lower;
    if (Number.isFinite(bounds[model.n + rows.owner[e]])) return true;
  }
  return false;
}

/** Whether an entry's row keeps its variable within one of its bounds. */
export function impliesBound(model: Model, entry: number, upper: boolean): boolean {
  const column = model.columns.owner[entry];
  const implied = model.impliedBound(entry, upper);
  return upper
    ? implied <= model.upper[column] + TOLERANCE
    : implied >= model.lower[column] - TOLERANCE;
}

function reduceSingleton(model: Model, entry: number): void {
  const column = model.columns.owner[entry];
  const row = model.rows.owner[entry];
  const slack = model.n + row;
  const cost = model.cost[column];
  if (Math.abs(model.value[entry]) < SMALLEST_SINGLETON) return;
  if (cost !== 0 && model.lower[slack] < model.upper[slack]) {
    // If only the row stops the column from lowering the objective, the row ends on that bound.
    const rising = cost < 0;
    const rowAtUpper = rising === model.value[entry] > 0;
    const bound = (rowAtUpper ? model.upper : model.lower)[slack];
    if (!Number.isFinite(bound) || !impliesBound(model, entry, rising)) return;
    if (rising) model.setColumnBounds(column, model.lower[column], Infinity);
    else model.setColumnBounds(column, -Infinity, model.upper[column]);
    fixRow(model, row, rowAtUpper);
  }
  mergeIntoSlack(model, entry);
}

/** Makes an equality of a row that is known to end on one of its bounds. */
export function fixRow(model: Model, row: number, atUpper: boolean): void {
  const slack = model.n + row;
  const bound = (atUpper ? model.upper : model.lower)[slack];
  model.setRowBounds(row, bound, bound);
  model.history.push(({ states }) => {
    if (states[slack] !== State.basic) states[slack] = stateAt(atUpper);
  });
}

/** Widens a row by the range of a singleton, which must have no cost unless the row is fixed. */
function mergeIntoSlack(model: Model, entry: number): void {
  const column = model.columns.owner[entry];
  const row = model.rows.owner[entry];
  const slack = model.n + row;
  const a = model.value[entry];
  const rowLower = model.lower[slack];
  const rowUpper = model.upper[slack];
  const multiplier = model.cost[column] / a;
  model.removeColumn(column);
  model.subtractFromCosts(row, multiplier);
  model.setRowBounds(row, rowLower - model.mostTerm(entry), rowUpper - model.leastTerm(entry));
  const fixed = model.lower[slack] === model.upper[slack];

  model.history.push((solution) => {
    const { x, states, reducedCosts } = solution;
    if (states[slack] < State.superbasic) {
      const rowAtUpper = pressesUp(solution, slack, fixed);
      states[slack] = stateAt(rowAtUpper);
      states[column] = stateAt(rowAtUpper === a < 0);
      x[column] = (rowAtUpper === a < 0 ? model.upper : model.lower)[column];
    } else splitLooseSlack(model, entry, rowLower, rowUpper, solution);
    x[slack] += a * x[column];
    reducedCosts[column] = -a * reducedCosts[slack];
    reducedCosts[slack] += multiplier;
  });
}

/** Puts the singleton or the row on a bound. The other inherits the state of the merged slack. */
function splitLooseSlack(
  model: Model,
  entry: number,
  rowLower: number,
  rowUpper: number,
  { x, states }: Iterate,
): void {
  const column = model.columns.owner[entry];
  const slack = model.n + model.rows.owner[entry];
  const activity = x[slack];
  x[column] = 0;
  states[column] = State.superbasic;
  for (const atUpper of [false, true]) {
    const rowAtUpper = atUpper === model.value[entry] > 0;
    const byRow = ((rowAtUpper ? rowUpper : rowLower) - activity) / model.value[entry];
    const own = (atUpper ? model.upper : model.lower)[column];
    if (rowLower < rowUpper && (atUpper ? own < byRow : own > byRow)) {
      x[column] = own;
      states[column] = stateAt(atUpper);
      return;
    }
    if (Number.isFinite(byRow)) {
      x[column] = byRow;
      states[column] = states[slack];
      states[slack] = stateAt(rowAtUpper);
      return;
    }
  }
}
