import type { CscMatrix } from '@superbasic/sparse-la';
import { reals } from '@superbasic/sparse-la/internal';

const MOST_PASSES = 10;
/** Entries below this fraction of the largest in their row or column do not pull its scale. */
const WIDEST_RANGE = 1e-8;

/** The scaled matrix has the entries rowScale[i] * a[i][j] * columnScale[j]. */
export interface Scales {
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
}

/** Scaling by a power of two makes no rounding error. */
export function nearestPowerOfTwo(value: number): number {
  // Veltkamp's split rounds to one bit, far quicker than a logarithm and a power would.
  const shifted = Math.max(2 ** -500, Math.min(value, 2 ** 500)) * (1.5 / Math.SQRT2);
  const split = shifted * (2 ** 52 + 1);
  return split - (split - shifted);
}

/**
 * Powers of two that bring a matrix's entries towards 1: passes by geometric means, for as long as
 * each cuts the worst ratio within a column to `tolerance` times its last value and leaves it
 * above `enough`, and then one that makes the largest entry of each row about 1. An empty row or
 * column has the scale 1.
 */
export function equilibrate(matrix: CscMatrix, tolerance: number, enough = 4): Scales {
  const rowScale = reals(matrix.rows).fill(1);
  const columnScale = reals(matrix.columns).fill(1);
  const least = reals(matrix.rows);
  const most = reals(matrix.rows);
  for (let pass = 0, lastRatio = Infinity; pass < MOST_PASSES; pass++) {
    findRowRanges(matrix, columnScale, least, most);
    for (let i = 0; i < matrix.rows; i++) rowScale[i] = centring(least[i], most[i]);
    const ratio = scaleColumns(matrix, rowScale, columnScale);
    if (ratio >= tolerance * lastRatio || ratio <= enough) break;
    lastRatio = ratio;
  }
  for (let j = 0; j < matrix.columns; j++) columnScale[j] = nearestPowerOfTwo(columnScale[j]);
  findRowRanges(matrix, columnScale, least, most);
  for (let i = 0; i < matrix.rows; i++) rowScale[i] = nearestPowerOfTwo(1 / (most[i] || 1));
  return { rowScale, columnScale };
}

function centring(least: number, most: number): number {
  return most > 0 ? 1 / (Math.sqrt(Math.max(least, WIDEST_RANGE * most)) * Math.sqrt(most)) : 1;
}

function findRowRanges(
  { columns, columnStart, rowIndex, values }: CscMatrix,
  columnScale: Float64Array,
  least: Float64Array,
  most: Float64Array,
): void {
  least.fill(Infinity);
  most.fill(0);
  for (let j = 0; j < columns; j++) {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      const i = rowIndex[p];
      const size = Math.abs(values[p]) * columnScale[j];
      if (size > most[i]) most[i] = size;
      if (size < least[i] && size > 0) least[i] = size;
    }
  }
}

/** Returns the worst ratio of two entries in one column. */
function scaleColumns(
  { columns, columnStart, rowIndex, values }: CscMatrix,
  rowScale: Float64Array,
  columnScale: Float64Array,
): number {
  let worst = 1;
  for (let j = 0; j < columns; j++) {
    let least = Infinity;
    let most = 0;
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
      const size = Math.abs(values[p]) * rowScale[rowIndex[p]];
      if (size > most) most = size;
      if (size < least && size > 0) least = size;
    }
    columnScale[j] = centring(least, most);
    worst = Math.max(worst, most / least);
  }
  return worst;
}
