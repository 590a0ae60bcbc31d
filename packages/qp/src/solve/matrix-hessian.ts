import type { CscMatrix } from '@superbasic/sparse-la';
import { addProduct, reals, SparseLdl, SymmetricMatrix } from '@superbasic/sparse-la/internal';
import type { HessianOperator, HessianParts } from '../slack-problem.js';
import { lowerTriangle } from './symmetric.js';

/** From this order and density on, products are faster on the dense kernels. */
const DENSE_ORDER = 64;
const DENSE_FRACTION = 0.25;
/** Eigenvalues this far below zero, relative to the diagonal, are put down to rounded data. */
const CONVEXITY_MARGIN = 1e-10;
/** A test of convexity that would take more flops than this is not made. */
const MOST_FLOPS = 1e10;

/** A Hessian that is given as a matrix, with both triangles. */
export class MatrixHessian implements HessianOperator {
  readonly diagonalEntries: Float64Array;
  /** Past this time, the test of convexity gives up. */
  deadline = Infinity;
  private readonly dense: SymmetricMatrix | undefined;
  private knownParts: HessianParts | undefined = undefined;
  private convex: boolean | undefined = undefined;

  constructor(private readonly matrix: CscMatrix) {
    const { columns: n, columnStart, rowIndex, values } = matrix;
    this.diagonalEntries = reals(n);
    for (let j = 0; j < n; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        if (rowIndex[p] === j) this.diagonalEntries[j] = values[p];
      }
    }
    if (n < DENSE_ORDER || values.length < DENSE_FRACTION * n * n) return;
    this.dense = new SymmetricMatrix(n);
    for (let j = 0; j < n; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1] && rowIndex[p] <= j; p++) {
        this.dense.set(rowIndex[p], j, values[p]);
      }
    }
  }

  multiply(x: Float64Array, product: Float64Array): void {
    if (this.dense) {
      this.dense.multiply(x, product);
      return;
    }
    product.fill(0, 0, this.matrix.columns);
    addProduct(this.matrix, 1, x, product);
  }

  get parts(): HessianParts {
    this.knownParts ??= { sparse: lowerTriangle(this.matrix), rank: 0, vectors: [], weights: [] };
    return this.knownParts;
  }

  /** Whether the matrix can be shown to be positive semidefinite. */
  isConvex(): boolean {
    this.convex ??= this.isDiagonallyDominant() || this.hasNoNegativePivot();
    return this.convex;
  }

  private isDiagonallyDominant(): boolean {
    const { columns, columnStart, rowIndex, values } = this.matrix;
    for (let j = 0; j < columns; j++) {
      let excess = 0;
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        excess += rowIndex[p] === j ? (1 + CONVEXITY_MARGIN) * values[p] : -Math.abs(values[p]);
      }
      if (excess < 0) return false;
    }
    return true;
  }

  private hasNoNegativePivot(): boolean {
    const { sparse } = this.parts;
    const { columns, columnStart, rowIndex } = sparse;
    const values = sparse.values.slice();
    for (let j = 0; j < columns; j++) {
      const first = columnStart[j];
      if (first < columnStart[j + 1] && rowIndex[first] === j)
        values[first] *= 1 + CONVEXITY_MARGIN;
    }
    const { deadline } = this;
    const ldl = new SparseLdl(sparse, deadline);
    return ldl.predictedFlops <= MOST_FLOPS && ldl.factorize(values, { maxNegative: 0, deadline });
  }
}
