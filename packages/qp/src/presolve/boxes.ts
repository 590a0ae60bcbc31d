import { type Iterate, type SlackProblem, State } from '../slack-problem.js';
import type { Model } from './model.js';

/** A bound that one pass finds may imply others in the next. */
const PASSES = 3;
/** An implied bound is moved out by this share of its size, so that no feasible point is on it. */
const MARGIN = 0.01;
/** A variable that rested further off than this would drown the others in rounding error. */
const FARTHEST = 1e7;

/**
 * Replaces infinite bounds by those that the rows imply. A boxed variable is dual feasible at one
 * end or the other, which spares the dual simplex method much of its phase 1, and lets it take
 * long steps.
 */
export function boxColumns(model: Model): void {
  const { n, m, removed, changed, lower, upper } = model;
  for (let i = 0; i < m; i++) if (!removed[n + i] && changed[n + i]) model.measureRow(i);
  for (let pass = 0, isChanged = true; pass < PASSES && isChanged; pass++) {
    isChanged = false;
    for (let j = 0; j < n; j++) {
      if (removed[j]) continue;
      const least = lower[j] > -Infinity ? lower[j] : -reach(model, j, -1);
      const most = upper[j] < Infinity ? upper[j] : reach(model, j, 1);
      if (!(least < most) || (least === lower[j] && most === upper[j])) continue;
      model.setColumnBounds(j, least, most);
      isChanged = true;
    }
  }
}

/** Only a point that violates a row, if by less than the tolerance, can rest on one of those bounds. */
export function releaseFromBoxes({ lower, upper }: SlackProblem, { states }: Iterate): void {
  for (let j = 0; j < states.length; j++) {
    const bound = states[j] === State.atLower ? lower[j] : upper[j];
    if (states[j] < State.superbasic && !Number.isFinite(bound)) states[j] = State.superbasic;
  }
}

/** A little more than the rows allow of `sign` times a variable. */
function reach(model: Model, column: number, sign: number): number {
  const { columns } = model;
  let bound = Infinity;
  for (let e = columns.first[column]; e >= 0; e = columns.next[e]) {
    bound = Math.min(bound, sign * model.impliedBound(e, sign > 0));
  }
  return Math.abs(bound) < FARTHEST ? bound + MARGIN * (Math.abs(bound) + 0.1) : Infinity;
}
