import { bytes } from '@superbasic/sparse-la/internal';
import { type Iterate, type SlackProblem, State } from '../slack-problem.js';

/**
 * Marks exactly m variables basic in an answer of the KKT solver, preferring superbasics that
 * give the basis a nonzero diagonal. The basis may be singular: a warm start repairs that.
 */
export function markBasis(
  { matrix }: Pick<SlackProblem, 'matrix'>,
  { states }: Pick<Iterate, 'states'>,
): void {
  const { rows: m, columns: n, columnStart, rowIndex, values } = matrix;
  const covered = bytes(m);
  let missing = m;
  const cover = (row: number, variable: number) => {
    covered[row] = 1;
    states[variable] = State.basic;
    missing--;
  };
  for (let j = 0; j < n + m; j++) if (states[j] === State.basic) states[j] = State.superbasic;
  for (let i = 0; i < m; i++) if (states[n + i] === State.superbasic) cover(i, n + i);
  for (let j = 0; j < n; j++) {
    if (states[j] !== State.superbasic) continue;
    let row = -1;
    let pivot = 0;
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      if (covered[rowIndex[k]] || Math.abs(values[k]) <= pivot) continue;
      row = rowIndex[k];
      pivot = Math.abs(values[k]);
    }
    if (row >= 0) cover(row, j);
  }
  for (let j = 0; j < n && missing > 0; j++) {
    if (states[j] !== State.superbasic || columnStart[j] === columnStart[j + 1]) continue;
    states[j] = State.basic;
    missing--;
  }
  for (let i = 0; i < m && missing > 0; i++) if (!covered[i]) cover(i, n + i);
}

/** Holds again the slacks that `markBasis` took off their bounds, which their multipliers show. */
export function holdPricedSlacks(
  { matrix }: SlackProblem,
  { states, reducedCosts }: Iterate,
): void {
  for (let j = matrix.columns; j < states.length; j++) {
    if (states[j] !== State.basic || reducedCosts[j] === 0) continue;
    states[j] = reducedCosts[j] > 0 ? State.atLower : State.atUpper;
  }
}
