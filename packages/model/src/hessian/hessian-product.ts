import { addRow, type SparseRows } from '../tape/chain.js';
import type { Curvature } from './curvature.js';

/** Products G'(W(G v)), in time that follows the tape however dense the Hessian is. */
export class HessianProduct {
  private readonly byLeaf: Float64Array;
  private readonly tangent: Float64Array;
  private readonly weighted: Float64Array;

  constructor(private readonly curvature: Curvature) {
    const { leafCount, rowCount } = curvature.gradients;
    this.byLeaf = new Float64Array(leafCount);
    this.tangent = new Float64Array(rowCount);
    this.weighted = new Float64Array(rowCount);
  }

  /** The curvature must have been weighed. */
  multiply(vector: ArrayLike<number>, product: Float64Array): void {
    const { byLeaf, tangent, weighted } = this;
    const { gradients, count, rows, columns, weights } = this.curvature;
    const { variables } = this.curvature.tape;
    const { rowCount, rowOfCut } = gradients;

    byLeaf.set(vector);
    rowOfCut.forEach((row, cut) => {
      byLeaf[variables + cut] = dotRow(gradients, row, byLeaf);
    });
    for (let row = 0; row < rowCount; row++) tangent[row] = dotRow(gradients, row, byLeaf);

    weighted.fill(0);
    for (let k = 0; k < count; k++) {
      if (weights[k] === 0) continue;
      weighted[rows[k]] += weights[k] * tangent[columns[k]];
      if (rows[k] !== columns[k]) weighted[columns[k]] += weights[k] * tangent[rows[k]];
    }

    byLeaf.fill(0);
    for (let row = 0; row < rowCount; row++) addRow(gradients, row, weighted[row], byLeaf);
    for (let cut = rowOfCut.length - 1; cut >= 0; cut--) {
      addRow(gradients, rowOfCut[cut], byLeaf[variables + cut], byLeaf);
    }
    product.set(byLeaf.subarray(0, variables));
  }
}

function dotRow({ start, leaf, value }: SparseRows, row: number, vector: Float64Array): number {
  let sum = 0;
  for (let p = start[row]; p < start[row + 1]; p++) {
    if (value[p] !== 0) sum += value[p] * vector[leaf[p]];
  }
  return sum;
}
