import { analyse } from '../ldl/analysis.js';
import type { AssemblyTree } from '../ldl/assembly-tree.js';
import { graphOf } from '../ldl/graph.js';
import { fromPattern } from '../triplets.js';
import type { ActiveMatrix } from './active-matrix.js';

/** A smaller nucleus is done by Markowitz's method before a plan would pay. */
const SMALLEST_PLANNED = 400;
/** The share of the diagonal that may be too small for a pivot. */
const MOST_WEAK = 0.05;

/** An order of elimination down the diagonal of the nucleus N, from the pattern of N + N'. */
export interface DiagonalPlan {
  readonly tree: AssemblyTree;
  /** Row k of N is this row of the matrix, as column k is `nucleus[k]`. */
  readonly rows: Int32Array;
  /** For each entry (i, j) in the lower triangle of that pattern, N(i, j) and, if i > j, N(j, i). */
  readonly below: Float64Array;
  readonly above: Float64Array;
  readonly largestFront: number;
  /** The entries off the diagonal of L, and so of U, if no pivot is delayed. */
  readonly factorEntries: number;
}

/**
 * A plan, if the nucleus has a strong diagonal and falls apart at small separators, as meshes and
 * bands do. A greedy choice of pivots fills those in far more, and cannot use the dense kernels.
 */
export function planDiagonal(
  active: ActiveMatrix,
  factorTolerance: number,
): DiagonalPlan | undefined {
  const { factors, byColumn, nucleus, nucleusSize: size, entries } = active;
  if (size < SMALLEST_PLANNED || size !== factors.rows - factors.rank) return undefined;
  const rows = new Int32Array(size);
  for (let i = 0, k = 0; k < size; i++) if (factors.stepOfRow[i] < 0) rows[k++] = i;
  if (!hasStrongDiagonal(active, rows, factorTolerance)) return undefined;

  const placeOfRow = new Int32Array(factors.rows);
  for (let k = 0; k < size; k++) placeOfRow[rows[k]] = k;
  const forEachEntry = (visit: (entry: number, i: number, j: number, value: number) => void) => {
    for (let j = 0, entry = 0; j < size; j++) {
      for (let p = byColumn.start[nucleus[j]]; p < byColumn.end[nucleus[j]]; p++) {
        visit(entry++, placeOfRow[byColumn.index[p]], j, byColumn.value[p]);
      }
    }
  };
  const folded = { rows: new Int32Array(entries), columns: new Int32Array(entries) };
  forEachEntry((entry, i, j) => {
    folded.rows[entry] = Math.max(i, j);
    folded.columns[entry] = Math.min(i, j);
  });
  const { matrix, places } = fromPattern(size, size, folded);
  const { tree, entries: factorEntries } = analyse(matrix, graphOf(matrix));
  if (!tree) return undefined;

  let largestFront = 0;
  for (let f = 0; f < tree.fronts; f++) largestFront = Math.max(largestFront, tree.frontSize(f));
  // A mesh in three dimensions has separators of about size^(2/3).
  if (largestFront > 3 * size ** (2 / 3)) return undefined;
  const below = matrix.values;
  const above = below.slice();
  forEachEntry((entry, i, j, value) => {
    (i < j ? above : below)[places[entry]] = value;
  });
  return { tree, rows, below, above, largestFront, factorEntries };
}

function hasStrongDiagonal(
  active: ActiveMatrix,
  rows: Int32Array,
  factorTolerance: number,
): boolean {
  const { start, end, index, value } = active.byColumn;
  let weak = 0;
  for (let k = 0; k < rows.length; k++) {
    const column = active.nucleus[k];
    let diagonal = 0;
    let largest = 0;
    for (let p = start[column]; p < end[column]; p++) {
      if (index[p] === rows[k]) diagonal = Math.abs(value[p]);
      largest = Math.max(largest, Math.abs(value[p]));
    }
    if (diagonal * factorTolerance <= largest && ++weak > MOST_WEAK * rows.length) return false;
  }
  return true;
}
