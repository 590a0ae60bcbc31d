import { type Iterate, State } from '../slack-problem.js';
import type { Model } from './model.js';

/** Bounds and activities this close count as equal. */
export const TOLERANCE = 1e-9;

export function stateAt(upper: boolean): number {
  return upper ? State.atUpper : State.atLower;
}

/** Whether a nonbasic presses on its upper bound. If it is fixed, its reduced cost tells. */
export function pressesUp({ states, reducedCosts }: Iterate, j: number, fixed: boolean): boolean {
  return fixed ? reducedCosts[j] < 0 : states[j] === State.atUpper;
}

/** Removes a column at one of its bounds, or at zero if it has none. */
export function fixColumn(model: Model, column: number, atUpper: boolean): void {
  const { rows, columns } = model;
  const bound = atUpper ? model.upper[column] : model.lower[column];
  const value = Number.isFinite(bound) ? bound : 0;
  model.removeColumn(column);
  model.constant += model.cost[column] * value;
  for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
    model.shiftRow(rows.owner[e], model.value[e] * value);
  }
  model.history.push(({ x, states, reducedCosts }) => {
    x[column] = value;
    model.addToSlacks(column, value, x);
    states[column] = value === bound ? stateAt(atUpper) : State.superbasic;
    reducedCosts[column] = model.price(column, reducedCosts);
  });
}

/**
 * Where  a x[source] + b x[target] = rhs  follows from `row`, gives the target the bounds that
 * those of the source imply, so that the source can be treated as free. Either may be a slack.
 * Returns false, with nothing changed, if the bounds would cross.
 */
export function transferBounds(
  model: Model,
  row: number,
  source: number,
  a: number,
  target: number,
  b: number,
  rhs: number,
): boolean {
  const slack = model.n + row;
  const together = a * b < 0;
  const impliedLower = (rhs - a * (together ? model.lower : model.upper)[source]) / b;
  const impliedUpper = (rhs - a * (together ? model.upper : model.lower)[source]) / b;
  const newLower = impliedLower > model.lower[target];
  const newUpper = impliedUpper < model.upper[target];
  if (!newLower && !newUpper) return true;
  let lower = newLower ? impliedLower : model.lower[target];
  let upper = newUpper ? impliedUpper : model.upper[target];
  if (lower > upper + TOLERANCE || lower === Infinity || upper === -Infinity) return false;
  if (lower > upper) lower = upper = newLower ? upper : lower;
  const fixed = lower === upper;
  if (target < model.n) model.setColumnBounds(target, lower, upper);
  else model.setRowBounds(target - model.n, lower, upper);

  model.history.push((solution) => {
    const { states, reducedCosts } = solution;
    if (states[target] >= State.superbasic) return;
    const atUpper = pressesUp(solution, target, fixed);
    states[target] = stateAt(atUpper);
    if (!(atUpper ? newUpper : newLower)) return;
    // The bound is really that of the source, so the two change places in the basis.
    const change = reducedCosts[target] / b;
    reducedCosts[slack] += change;
    reducedCosts[source] = -a * change;
    reducedCosts[target] = 0;
    states[target] = State.basic;
    states[source] = stateAt(atUpper === together);
  });
  return true;
}
