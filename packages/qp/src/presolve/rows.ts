import { State } from '../slack-problem.js';
import { fixColumn, stateAt, TOLERANCE, transferBounds } from './bounds.js';
import type { Model } from './model.js';

/** Removes a row that is redundant, a bound in disguise, or met only at an extreme. */
export function reduceRow(model: Model, row: number): void {
  const slack = model.n + row;
  const lower = model.lower[slack];
  const upper = model.upper[slack];
  model.measureRow(row);
  const least = model.least.of(row);
  const most = model.most.of(row);
  if (least >= lower - TOLERANCE && most <= upper + TOLERANCE) dropRow(model, row);
  else if (model.rows.length[row] === 1) {
    const entry = model.rows.first[row];
    const column = model.columns.owner[entry];
    if (transferBounds(model, row, slack, -1, column, model.value[entry], 0)) dropRow(model, row);
  } else if (Math.abs(least - upper) <= TOLERANCE) forceRow(model, row, true);
  else if (Math.abs(most - lower) <= TOLERANCE) forceRow(model, row, false);
}

export function dropRow(model: Model, row: number): void {
  model.removeRow(row);
  model.history.push(({ x, states, reducedCosts }) => {
    x[model.n + row] = model.activity(row, x);
    states[model.n + row] = State.basic;
    reducedCosts[model.n + row] = 0;
  });
}

/** The row reaches one of its bounds only with every variable on a bound. */
function forceRow(model: Model, row: number, atUpper: boolean): void {
  const { rows, columns, value } = model;
  const slack = model.n + row;
  model.removeRow(row);
  model.history.push(({ x, states, reducedCosts }) => {
    x[slack] = model.activity(row, x);
    // The multiplier nearest zero that gives every reduced cost the right sign.
    let multiplier = 0;
    let basic = slack;
    for (let e = rows.first[row]; e >= 0; e = rows.next[e]) {
      const ratio = reducedCosts[columns.owner[e]] / value[e];
      if (atUpper ? ratio >= multiplier : ratio <= multiplier) continue;
      multiplier = ratio;
      basic = columns.owner[e];
    }
    for (let e = rows.first[row]; e >= 0; e = rows.next[e]) {
      reducedCosts[columns.owner[e]] -= multiplier * value[e];
    }
    reducedCosts[slack] = multiplier;
    states[slack] = stateAt(atUpper);
    states[basic] = State.basic;
  });
  for (let e = rows.first[row]; e >= 0; e = rows.next[e]) {
    fixColumn(model, columns.owner[e], atUpper === value[e] < 0);
  }
}
