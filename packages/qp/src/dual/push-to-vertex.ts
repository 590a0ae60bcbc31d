import type { SparseVector } from '@superbasic/sparse-la/internal';
import { chooseBasis } from '../active/choose-basis.js';
import type { MethodSettings } from '../method-options.js';
import { type Controls, type Iterate, type SlackProblem, State } from '../slack-problem.js';
import { FREE } from './nonbasics.js';
import { Tableau } from './tableau.js';

const PIVOT_TOLERANCE = 1e-7;

/**
 * Turns an optimum of an LP that has no basis into one that has, by Megiddo's pushes. Each takes
 * one ratio test and at most one pivot, and keeps the point optimal. A push that meets numerical
 * trouble, or the deadline, is left for the simplex method to make up. Returns false if the basics
 * are found out of bounds at the end, as small pivots can magnify the errors of the given point.
 */
export function pushToVertex(
  problem: SlackProblem,
  iterate: Iterate,
  settings: MethodSettings,
  controls: Controls,
): boolean {
  const { x, states, reducedCosts } = iterate;
  const tableau = new Tableau(problem, iterate, settings);
  const { basis, nonbasics } = tableau;
  nonbasics.tolerance = controls.optimalityTolerance;
  chooseBasis(problem, iterate, basis);
  if (!basis.adoptStates()) return true;
  for (let j = 0; j < states.length; j++) {
    if (states[j] === State.superbasic) nonbasics.direction[j] = FREE;
    else if (states[j] !== State.basic) nonbasics.place(j, states[j] === State.atUpper);
  }
  tableau.openMovable();

  const mayGoOn = () => {
    tableau.factorizeIfStale();
    return performance.now() < controls.deadline;
  };
  for (let j = 0; j < states.length; j++) {
    if (states[j] === State.superbasic && mayGoOn())
      pushValue(tableau, iterate, j, controls.feasibilityTolerance);
  }
  for (let j = 0; j < states.length; j++) {
    const priced = Math.abs(reducedCosts[j]) > 0.1 * nonbasics.tolerance;
    if (priced && states[j] === State.basic && mayGoOn() && states[j] === State.basic)
      pushReducedCost(tableau, iterate, j);
  }
  if (!mayGoOn()) return true;
  basis.computeBasics();
  const { lower, upper } = problem;
  return basis.basics.every(
    (j) => Math.max(lower[j] - x[j], x[j] - upper[j]) <= controls.feasibilityTolerance,
  );
}

/** Moves a superbasic to its nearer bound, or into the basis if a basic reaches a bound first. */
function pushValue(tableau: Tableau, { x }: Iterate, j: number, tolerance: number): void {
  const { basis, nonbasics } = tableau;
  const { lower, upper } = nonbasics;
  const rising = upper[j] - x[j] < x[j] - lower[j];
  const sign = rising ? 1 : -1;
  const distance = rising ? upper[j] - x[j] : x[j] - lower[j];
  const column = basis.solveColumn(j);
  const { values, indices, count } = column;
  const room = (position: number) => {
    const k = basis.basics[position];
    return sign * values[position] > 0 ? x[k] - lower[k] : upper[k] - x[k];
  };
  const blocker = findBlocker(column, room, distance, tolerance);
  const step = blocker < 0 ? distance : Math.max(0, room(blocker) / Math.abs(values[blocker]));
  if (step === Infinity) return;
  for (let k = 0; k < count; k++) x[basis.basics[indices[k]]] -= sign * step * values[indices[k]];
  x[j] += sign * step;
  if (blocker < 0) nonbasics.place(j, rising);
  else tableau.exchange(blocker, j, sign * values[blocker] < 0);
}

/** Harris's two passes. Returns -1 if no position blocks a step of `distance`. */
function findBlocker(
  { values, indices, count }: SparseVector,
  room: (position: number) => number,
  distance: number,
  tolerance: number,
): number {
  let reach = Infinity;
  for (let k = 0; k < count; k++) {
    const rate = Math.abs(values[indices[k]]);
    if (rate > PIVOT_TOLERANCE)
      reach = Math.min(reach, (Math.max(0, room(indices[k])) + tolerance) / rate);
  }
  if (reach >= distance) return -1;
  let blocker = -1;
  let largest = PIVOT_TOLERANCE;
  for (let k = 0; k < count; k++) {
    const rate = Math.abs(values[indices[k]]);
    if (rate <= largest || room(indices[k]) > reach * rate) continue;
    blocker = indices[k];
    largest = rate;
  }
  return blocker;
}

/** Brings a basic's reduced cost to zero, or trades it for a nonbasic whose own gets there first. */
function pushReducedCost(tableau: Tableau, { reducedCosts }: Iterate, j: number): void {
  const { basis, row, ratioTest } = tableau;
  const position = basis.position[j];
  const slope = reducedCosts[j];
  row.form(basis.inverseRow(position));
  // With no violation to use up, the test passes no breakpoint.
  ratioTest.run(row, Math.sign(slope) * Number.MIN_VALUE, PIVOT_TOLERANCE);
  const { entering } = ratioTest;
  if (ratioTest.reach >= Math.abs(slope)) {
    tableau.stepAlongRow(position, slope);
    return;
  }
  const pivot = basis.solveColumn(entering).values[position];
  if (!tableau.confirms(pivot)) return;
  const step = reducedCosts[entering] / pivot;
  if (step * slope > 0) tableau.stepAlongRow(position, step);
  tableau.exchange(position, entering, slope < 0);
}
