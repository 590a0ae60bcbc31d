import { reals } from '@superbasic/sparse-la/internal';
import { addMultiple, dot, largest } from './vectors.js';

/** A matrix K, and the inverse of one that is near it. */
export interface FactoredOperator {
  multiply(v: Float64Array, product: Float64Array): void;
  solveNearby(v: Float64Array): void;
}

/** A step that leaves more than this of the residual's 2-norm has stalled. */
const STALL = 0.9;

/**
 * Solves K v = b by generalised conjugate residuals on a nearby factor. Plain refinement crawls
 * where K has eigenvalues below the regularisation; this takes about one step for each of them.
 */
export class Refinement {
  /** Set before a solve: the reciprocal of the error allowed in each equation. */
  readonly weights: Float64Array;
  /** Weighted, as are the images K d of the directions d. */
  private readonly residual: Float64Array;
  private readonly directions: Float64Array[] = [];
  private readonly images: Float64Array[] = [];

  constructor(
    private readonly operator: FactoredOperator,
    private readonly size: number,
  ) {
    this.weights = reals(size);
    this.residual = reals(size);
  }

  /** Improves `solution` in at most `steps` solves. */
  refine(rightSide: Float64Array, solution: Float64Array, steps: number): void {
    const { residual, weights, size } = this;
    this.operator.multiply(solution, residual);
    for (let i = 0; i < size; i++) residual[i] = (rightSide[i] - residual[i]) * weights[i];
    for (let k = 0; k < steps && largest(residual) > 1; k++) {
      if (!this.findDirection(k)) return;
      const before = dot(residual, residual, size);
      const length = dot(residual, this.images[k], size);
      if (!(before - length * length < STALL * STALL * before)) return;
      addMultiple(solution, length, this.directions[k], size);
      addMultiple(residual, -length, this.images[k], size);
    }
  }

  /** The factor's answer to the residual, with an image of length 1 and orthogonal to the rest. */
  private findDirection(k: number): boolean {
    const { directions, images, residual, weights, size } = this;
    if (k === directions.length) {
      directions.push(reals(size));
      images.push(reals(size));
    }
    const direction = directions[k];
    const image = images[k];
    for (let i = 0; i < size; i++) direction[i] = residual[i] / weights[i];
    this.operator.solveNearby(direction);
    this.operator.multiply(direction, image);
    for (let i = 0; i < size; i++) image[i] *= weights[i];
    for (let l = 0; l < k; l++) {
      const overlap = dot(image, images[l], size);
      addMultiple(image, -overlap, images[l], size);
      addMultiple(direction, -overlap, directions[l], size);
    }
    const factor = 1 / Math.sqrt(dot(image, image, size));
    for (let i = 0; i < size; i++) {
      image[i] *= factor;
      direction[i] *= factor;
    }
    // A longer direction lies in the null space of K, and its image is rounding error.
    return largest(direction) < 1e15 * this.residualSize(image);
  }

  private residualSize(weighted: Float64Array): number {
    let size = 0;
    for (let i = 0; i < this.size; i++) {
      size = Math.max(size, Math.abs(weighted[i]) / this.weights[i]);
    }
    return size;
  }
}
