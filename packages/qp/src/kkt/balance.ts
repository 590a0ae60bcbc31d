import type { SlackProblem } from '../slack-problem.js';

/**
 * Finds a diagonal S that leaves no entry of S [H A'; A 0] S above 1 and some entry of each row
 * near it, whatever the units of the objective and of the rows. Regularisation and the interior
 * start are measured in these units: x_j in `scale[j]` and y_i in `scale[n + i]`, and their
 * partners, the reduced costs and the slacks, in the reciprocals.
 */
export function balance(problem: SlackProblem, scale: Float64Array, work: Float64Array): void {
  const n = problem.matrix.columns;
  const columnSize = work;
  scale.fill(1);
  scaleRows(problem, scale);
  measureColumns(problem, scale, columnSize);
  const curvature = scale;
  measureCurvature(problem, curvature);
  const weight =
    typicalRatio(curvature, columnSize, n, 2) || typicalRatio(problem.cost, columnSize, n, 1) || 1;
  for (let j = 0; j < n; j++) {
    scale[j] = 1 / Math.sqrt(Math.max(curvature[j], weight * columnSize[j] ** 2) || weight);
  }
  scaleRows(problem, scale);
}

/** Sets the scales of the rows so that, with those of the columns, each has 1 as its largest. */
function scaleRows({ matrix }: SlackProblem, scale: Float64Array): void {
  const { columns: n, columnStart, rowIndex, values } = matrix;
  scale.fill(0, n);
  for (let j = 0; j < n; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      const size = Math.abs(values[k]) * scale[j];
      if (size > scale[n + rowIndex[k]]) scale[n + rowIndex[k]] = size;
    }
  }
  for (let i = n; i < scale.length; i++) scale[i] = scale[i] > 1e-100 ? 1 / scale[i] : 1;
}

function measureColumns({ matrix }: SlackProblem, scale: Float64Array, sizes: Float64Array): void {
  const { columns: n, columnStart, rowIndex, values } = matrix;
  for (let j = 0; j < n; j++) {
    let size = 0;
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      size = Math.max(size, Math.abs(values[k]) * scale[n + rowIndex[k]]);
    }
    sizes[j] = size;
  }
}

/** The largest entry in each column of the sparse part of H + shift I. */
function measureCurvature({ matrix, hessian, shift }: SlackProblem, sizes: Float64Array): void {
  sizes.fill(shift, 0, matrix.columns);
  if (!hessian?.parts) return;
  const { columnStart, rowIndex, values } = hessian.parts.sparse;
  for (let j = 0; j < matrix.columns; j++) {
    for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
      const size = Math.abs(values[k]);
      if (size > sizes[j]) sizes[j] = size;
      if (size > sizes[rowIndex[k]]) sizes[rowIndex[k]] = size;
    }
  }
}

/** The size of the nonzero a_j beside their b_j^power, by means of square roots; 0 if none. */
function typicalRatio(a: Float64Array, b: Float64Array, n: number, power: 1 | 2): number {
  let above = 0;
  let below = 0;
  for (let j = 0; j < n; j++) {
    if (a[j] === 0) continue;
    const size = b[j] || 1;
    above += Math.sqrt(Math.abs(a[j]));
    below += power === 2 ? size : Math.sqrt(size);
  }
  return above > 1e-50 ? (above / below) ** 2 : 0;
}
