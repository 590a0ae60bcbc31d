import { reals } from '../pool.js';
import type { AssemblyTree } from './assembly-tree.js';

const MOST_PASSES = 4;

/** Of two magnitudes, to rounding error. A branch here would often be mispredicted. */
const larger = (a: number, b: number): number => 0.5 * (a + b + Math.abs(a - b));

/**
 * S K S in the order of elimination, where the diagonal S brings the largest entry of each row near
 * to 1 (Ruiz). The tests on pivots compare entries of different rows, which needs such a scale.
 */
export class ScaledMatrix {
  readonly values: Float64Array;
  readonly scale: Float64Array;
  private readonly work: Float64Array;

  constructor(private readonly tree: AssemblyTree) {
    this.values = reals(tree.source.length);
    this.scale = reals(tree.order.length);
    this.work = reals(tree.order.length);
  }

  /** Takes a copy of K's values, in the caller's order. */
  load(original: ArrayLike<number>): void {
    const { values, scale } = this;
    const { source, columnStart, rowIndex } = this.tree;
    for (let p = 0; p < values.length; p++) values[p] = original[source[p]];
    scale.fill(1);
    for (let pass = 0; pass < MOST_PASSES; pass++) if (this.improveScale()) break;
    for (let j = 0; j < scale.length; j++) {
      for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) {
        values[p] *= scale[j] * scale[rowIndex[p]];
      }
    }
  }

  /** Sets residual = b - S K S x, and returns its largest magnitude. */
  residual(b: Float64Array, x: Float64Array, residual: Float64Array): number {
    const { values } = this;
    const { columnStart, rowIndex } = this.tree;
    residual.set(b);
    let largest = 0;
    for (let j = 0; j < b.length; j++) {
      let sum = residual[j];
      for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) {
        const i = rowIndex[p];
        sum -= values[p] * x[i];
        residual[i] -= values[p] * x[j];
      }
      // This also undoes the second subtraction of the diagonal entry.
      residual[j] = sum;
      largest = Math.max(largest, Math.abs(sum));
    }
    return largest;
  }

  /** Divides each row and column by the root of its largest entry. True if all were near 1. */
  private improveScale(): boolean {
    const { values, scale, work: largest } = this;
    const { columnStart, rowIndex } = this.tree;
    largest.fill(0);
    let balanced = true;
    for (let j = 0; j < scale.length; j++) {
      let inRow = largest[j];
      for (let p = columnStart[j], end = columnStart[j + 1]; p < end; p++) {
        const i = rowIndex[p];
        const magnitude = Math.abs(values[p]) * scale[i] * scale[j];
        inRow = larger(inRow, magnitude);
        largest[i] = larger(largest[i], magnitude);
      }
      if (inRow === 0) continue;
      if (inRow < 0.01 || inRow > 100) balanced = false;
      scale[j] /= Math.sqrt(inRow);
    }
    return balanced;
  }
}
