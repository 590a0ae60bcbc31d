import type { MethodSettings } from '../method-options.js';
import { type Iterate, type SlackProblem, State } from '../slack-problem.js';
import type { Basis } from './basis.js';
import { Heap } from './heap.js';

/** The hint that keeps a variable out of the crash. */
const HELD = 4;

/** What the caller knows that bears on a first basis. */
export interface CrashAdvice {
  /** `State.basic` is preferred; `State.superbasic` and 4 stay out of the crash. */
  crashHints: Uint8Array | undefined;
  nonlinearRows: Uint8Array | undefined;
}

/**
 * Turns a basis of slacks into a triangular one with fewer slacks on or beyond their bounds.
 * The row with the fewest columns left takes its best one, and rules out the others.
 */
export function crash(
  problem: SlackProblem,
  iterate: Iterate,
  basis: Basis,
  settings: MethodSettings,
  advice: CrashAdvice,
): void {
  const { matrix } = problem;
  const { columnStart, rowIndex, columns: n } = matrix;
  const stages = rowStages(problem, iterate, settings.crash, advice);
  if (!stages.some((stage) => stage > 0)) return;
  const rows = basis.columns.rows();
  const merits = columnMerits(problem, iterate, advice.crashHints);

  const counts = stages.map(() => 0);
  for (let j = 0; j < n; j++) {
    if (merits[j] === 0) continue;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) counts[rowIndex[p]]++;
  }
  const queue = new Heap();
  const enqueue = (i: number) => {
    if (stages[i] > 0 && counts[i] > 0) queue.push(stages[i] * (n + 1) + counts[i], i);
  };
  for (let i = 0; i < matrix.rows; i++) enqueue(i);

  const largest = merits.map((_, j) => largestInColumn(problem, j));
  while (queue.count > 0) {
    const i = queue.pop();
    if (stages[i] === 0) continue;
    stages[i] = 0;
    let best = -1;
    let bestScore = 0;
    for (let p = rows.columnStart[i]; p < rows.columnStart[i + 1]; p++) {
      const j = rows.rowIndex[p];
      const size = Math.abs(rows.values[p]) / largest[j];
      if (merits[j] > 0 && size > settings.crashTolerance && merits[j] + size > bestScore) {
        best = j;
        bestScore = merits[j] + size;
      }
    }
    if (best < 0) continue;
    iterate.states[best] = State.basic;
    basis.dismiss(n + i);
    for (let p = rows.columnStart[i]; p < rows.columnStart[i + 1]; p++) {
      const j = rows.rowIndex[p];
      if (merits[j] === 0) continue;
      merits[j] = 0;
      for (let q = columnStart[j]; q < columnStart[j + 1]; q++) {
        counts[rowIndex[q]]--;
        enqueue(rowIndex[q]);
      }
    }
  }
}

/** When each row is offered a column, from 1 on; 0 if its slack should stay basic. */
function rowStages(
  { matrix, lower, upper }: SlackProblem,
  { x }: Iterate,
  order: MethodSettings['crash'],
  { crashHints, nonlinearRows }: CrashAdvice,
): number[] {
  const stages: number[] = [];
  for (let i = 0, j = matrix.columns; i < matrix.rows; i++, j++) {
    const equality = lower[j] === upper[j];
    const inside = x[j] > lower[j] && x[j] < upper[j];
    if (order === 'none' || crashHints?.[j] === State.basic || inside) {
      stages.push(0);
    } else if (order !== 'all-rows' && nonlinearRows?.[i]) stages.push(3);
    else stages.push(order === 'equalities-first' && !equality ? 2 : 1);
  }
  return stages;
}

/** How much each column is wanted in the basis; 0 if not at all. Room to move counts most. */
function columnMerits(
  { matrix, lower, upper }: SlackProblem,
  { states }: Iterate,
  hints: Uint8Array | undefined,
): number[] {
  const merits: number[] = [];
  for (let j = 0; j < matrix.columns; j++) {
    const hint = hints?.[j];
    if (lower[j] === upper[j] || hint === State.superbasic || hint === HELD) merits.push(0);
    else if (hint === State.basic) merits.push(10);
    else {
      const openEnds = Number(lower[j] === -Infinity) + Number(upper[j] === Infinity);
      const sparsity = 1 / (1 + matrix.columnStart[j + 1] - matrix.columnStart[j]);
      merits.push((states[j] === State.superbasic ? 4 : 1) + openEnds + sparsity);
    }
  }
  return merits;
}

function largestInColumn({ matrix }: SlackProblem, j: number): number {
  let largest = 0;
  for (let p = matrix.columnStart[j]; p < matrix.columnStart[j + 1]; p++) {
    largest = Math.max(largest, Math.abs(matrix.values[p]));
  }
  return largest;
}
