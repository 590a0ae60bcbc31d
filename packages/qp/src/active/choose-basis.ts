import type { CscMatrix } from '@superbasic/sparse-la';
import { Elimination, integers, type LuSettings, reals } from '@superbasic/sparse-la/internal';
import { type Iterate, type SlackProblem, State } from '../slack-problem.js';
import type { Basis } from './basis.js';

const REVEALING: LuSettings = {
  luPivoting: 'partial',
  luFactorTolerance: 2,
  luUpdateTolerance: 2,
  luSingularityTolerance: 1e-9,
  luDensityTolerance: 0.6,
};
/** With many rows the dense kernels pay far sooner. The fill is no loss, as only the pivots are kept. */
const MANY_ROWS = 1000;
const LARGE: LuSettings = { ...REVEALING, luDensityTolerance: 0.1 };
/** Makes a variable on a bound a poorer pivot than one that is free to move. */
const BOUND_WEIGHT = 0.1;

/**
 * Chooses a basis from the basics and superbasics by elimination on (B S)' with small multipliers,
 * which keeps B⁻¹S small. The basic slack of an inequality keeps its row, and slacks fill the rows
 * that are left. Sets the states, and returns the number of superbasics that became basic.
 */
export function chooseBasis(problem: SlackProblem, iterate: Iterate, basis: Basis): number {
  const { lower, upper, matrix } = problem;
  const { x, states } = iterate;
  const n = matrix.columns;
  const kept = (j: number) => j >= n && states[j] === State.basic && lower[j] < upper[j];

  const candidates: number[] = [];
  const weights: number[] = [];
  const openRows: number[] = [];
  for (let j = 0; j < x.length; j++) {
    if (kept(j)) continue;
    if (j >= n) openRows.push(j - n);
    if (states[j] < State.superbasic || (j >= n && lower[j] === upper[j])) continue;
    candidates.push(j);
    weights.push(x[j] === lower[j] || x[j] === upper[j] ? BOUND_WEIGHT : 1);
  }

  const elimination = new Elimination(candidates.length, openRows.length);
  const settings = openRows.length > MANY_ROWS ? LARGE : REVEALING;
  elimination.run(candidatesByRows(basis, candidates, weights), openRows, settings);
  const { stepOfRow: stepOfCandidate, stepOfColumn: stepOfOpenRow } = elimination.factors;

  let swaps = 0;
  for (const i of openRows) if (lower[n + i] === upper[n + i]) basis.dismiss(n + i);
  candidates.forEach((j, k) => {
    if (stepOfCandidate[k] < 0) basis.dismiss(j);
    else if (states[j] === State.superbasic) swaps++;
    if (stepOfCandidate[k] >= 0) states[j] = State.basic;
  });
  openRows.forEach((i, k) => {
    if (stepOfOpenRow[k] < 0) states[n + i] = State.basic;
  });
  return swaps;
}

/** The weighted columns `candidates` of (A, -I), transposed. */
function candidatesByRows(basis: Basis, candidates: number[], weights: number[]): CscMatrix {
  const rows = basis.columns.rows();
  const n = rows.rows;
  const m = rows.columns;
  const placeOf = integers(n + m).fill(-1);
  candidates.forEach((j, k) => {
    placeOf[j] = k;
  });
  const columnStart = integers(m + 1);
  const rowIndex = integers(rows.values.length + m);
  const values = reals(rowIndex.length);
  let count = 0;
  const add = (j: number, value: number) => {
    if (placeOf[j] < 0) return;
    rowIndex[count] = placeOf[j];
    values[count++] = value * weights[placeOf[j]];
  };
  for (let i = 0; i < m; i++) {
    for (let p = rows.columnStart[i]; p < rows.columnStart[i + 1]; p++) {
      add(rows.rowIndex[p], rows.values[p]);
    }
    add(n + i, -1);
    columnStart[i + 1] = count;
  }
  return { rows: candidates.length, columns: m, columnStart, rowIndex, values };
}
