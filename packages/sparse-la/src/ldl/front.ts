import type { BlockDiagonal } from './block-diagonal.js';
import { type FrontalStorage, PANEL, SMALL_FRONT } from './frontal-storage.js';

/** Work on this many entries of fronts takes far longer than a look at the clock. */
const WORK_PER_LOOK = 1 << 15;

/**
 * A dense frontal matrix under elimination: its lower triangle, by columns, at the end of L.
 *
 * In a large front the updates of the latest pivots are pending. Their columns of L D are in a
 * panel that follows the matrix, and the next two columns of the panel, the trial columns, hold
 * up-to-date copies of the candidates for the next pivot.
 */
export class Front {
  size = 0;
  /** The leading variables that have all their entries, and so may be pivots. */
  summed = 0;
  eliminated = 0;
  /** The deadline has been seen to pass. */
  isLate = false;
  private deadline = Infinity;
  private workSinceLook = 0;
  private pending = 0;
  private matrix = 0;
  private firstVariable = 0;

  constructor(
    readonly storage: FrontalStorage,
    private readonly blocks: BlockDiagonal,
  ) {}

  watchClock(deadline: number): void {
    this.deadline = deadline;
    this.isLate = false;
  }

  begin(front: number, size: number, summed: number): void {
    this.size = size;
    this.summed = summed;
    this.eliminated = 0;
    this.pending = 0;
    this.matrix = this.storage.factorEnd;
    this.firstVariable = this.storage.variableStart[front];
    this.countWork();
  }

  /** The offset of trial column 0 or 1. */
  trial(which: number): number {
    return this.matrix + (this.size + this.pending + which) * this.size;
  }

  /** Fills a trial column with column j of what is left to eliminate, and returns its offset. */
  loadTrial(which: number, j: number): number {
    const { size, matrix, eliminated, pending } = this;
    const { data, kernels } = this.storage;
    const trial = this.trial(which);
    const column = matrix + j * size;
    for (let i = eliminated; i < j; i++) data[trial + i] = data[matrix + i * size + j];
    if (size <= SMALL_FRONT) {
      for (let i = j; i < size; i++) data[trial + i] = data[column + i];
      return trial;
    }
    kernels.scale(size - j, 1, column + j, trial + j);
    if (pending > 0) {
      const row = this.trial(2);
      const panel = matrix + size * size;
      for (let k = 0; k < pending; k++) data[row + k] = data[panel + k * size + j];
      const columns = matrix + (eliminated - pending) * size + eliminated;
      kernels.addProduct(size - eliminated, pending, -1, columns, size, row, trial + eliminated);
    }
    return trial;
  }

  /** The largest magnitude in some rows of a trial column. */
  largest(trial: number, from: number, to: number): number {
    const { data, kernels } = this.storage;
    if (to - from > SMALL_FRONT) return kernels.largestMagnitude(to - from, trial + from);
    let largest = 0;
    for (let i = from; i < to; i++) {
      const magnitude = Math.abs(data[trial + i]);
      if (magnitude > largest) largest = magnitude;
    }
    return largest;
  }

  /**
   * Eliminates the next variables of a small front where they stand, for as long as each pivot is
   * above `tiny`, `threshold` times its column and `summedThreshold` times the summed part of that.
   */
  eliminateInPlace(threshold: number, summedThreshold: number, tiny: number): void {
    const { size, summed, matrix, blocks, firstVariable } = this;
    const { data, variables } = this.storage;
    let k = this.eliminated;
    for (let column = matrix + k * size; k < summed; k++, column += size) {
      const pivot = data[column + k];
      const magnitude = Math.abs(pivot);
      let i = k + 1;
      while (i < summed && magnitude >= summedThreshold * Math.abs(data[column + i])) i++;
      if (i < summed) break;
      while (i < size && magnitude >= threshold * Math.abs(data[column + i])) i++;
      if (i < size || !(magnitude > tiny)) break;
      const inverse = 1 / pivot;
      // From the last column back, so that the rows below j already hold their entries of L.
      for (let j = size - 1, target = matrix + j * size; j > k; j--, target -= size) {
        const factor = data[column + j];
        if (factor === 0) continue;
        data[column + j] = inverse * factor;
        for (i = j; i < size; i++) data[target + i] -= factor * data[column + i];
      }
      blocks.addSingle(variables[firstVariable + k], inverse);
    }
    this.eliminated = k;
  }

  /** Eliminates variable j, given its trial column and the inverse of its pivot. */
  eliminateSingle(j: number, trial: number, inverse: number): void {
    const { size, eliminated: k } = this;
    const { data, kernels, variables } = this.storage;
    const product = this.trial(0);
    if (trial !== product) for (let i = k; i < size; i++) data[product + i] = data[trial + i];
    if (j !== k) this.exchange(k, j);
    const column = this.matrix + k * size;
    if (size <= SMALL_FRONT) {
      for (let i = k + 1; i < size; i++) data[column + i] = inverse * data[product + i];
    } else {
      kernels.scale(size - k - 1, inverse, product + k + 1, column + k + 1);
    }
    this.blocks.addSingle(variables[this.firstVariable + k], inverse);
    this.advance(1);
  }

  /** Eliminates the variables in the two trial columns, whose pivot has the inverse [a b; b c]. */
  eliminatePair(first: number, second: number, a: number, b: number, c: number): void {
    const { size, eliminated: k } = this;
    const { data, kernels, variables } = this.storage;
    if (first !== k) this.exchange(k, first);
    if (second === k) second = first;
    if (second !== k + 1) this.exchange(k + 1, second);
    const column = this.matrix + k * size;
    const product = this.trial(0);
    data[column + k + 1] = 0;
    const below = k + 2;
    kernels.scale(size - below, a, product + below, column + below);
    kernels.axpy(size - below, b, product + size + below, column + below);
    kernels.scale(size - below, b, product + below, column + size + below);
    kernels.axpy(size - below, c, product + size + below, column + size + below);
    const variable = this.firstVariable + k;
    this.blocks.addPair(variables[variable], variables[variable + 1], a, b, c);
    this.advance(2);
  }

  /** Applies the pending updates to all that is left. */
  update(): void {
    const { size, matrix, eliminated: k, pending } = this;
    if (pending === 0) return;
    this.pending = 0;
    const { data, kernels } = this.storage;
    const columns = matrix + (k - pending) * size;
    const panel = matrix + size * size;
    if (size > SMALL_FRONT) {
      const rest = matrix + k * size + k;
      kernels.subtractMatrixProduct(
        size - k,
        size - k,
        pending,
        columns + k,
        size,
        panel + k,
        size,
        1,
        rest,
        size,
        true,
      );
      this.countWork();
      return;
    }
    for (let offset = 0; offset < pending * size; offset += size) {
      const column = columns + offset;
      for (let j = k; j < size; j++) {
        const factor = data[panel + offset + j];
        if (factor === 0) continue;
        const target = matrix + j * size;
        for (let i = j; i < size; i++) data[target + i] -= factor * data[column + i];
      }
    }
  }

  /** Counts one pass over the front. */
  private countWork(): void {
    this.workSinceLook += this.size * this.size;
    if (this.workSinceLook < WORK_PER_LOOK) return;
    this.workSinceLook = 0;
    this.isLate = performance.now() > this.deadline;
  }

  private advance(pivots: number): void {
    this.eliminated += pivots;
    this.pending += pivots;
    if (this.size <= SMALL_FRONT || this.pending >= PANEL) this.update();
  }

  /** Exchanges variables k < j in the matrix, in its columns of L and in the panel. */
  private exchange(k: number, j: number): void {
    const { size, matrix } = this;
    const { data, variables } = this.storage;
    const variable = variables[this.firstVariable + k];
    variables[this.firstVariable + k] = variables[this.firstVariable + j];
    variables[this.firstVariable + j] = variable;
    const columnK = matrix + k * size;
    const columnJ = matrix + j * size;
    this.exchangeRows(k, j, matrix, columnK);
    this.exchangeRows(k, j, matrix + size * size, this.trial(2));
    // Column k is about to be overwritten from a trial column, so it need only move out.
    data[columnJ + j] = data[columnK + k];
    for (let i = k + 1; i < j; i++) data[matrix + i * size + j] = data[columnK + i];
    for (let i = j + 1; i < size; i++) data[columnJ + i] = data[columnK + i];
  }

  private exchangeRows(k: number, j: number, firstColumn: number, end: number): void {
    const { data } = this.storage;
    for (let column = firstColumn; column < end; column += this.size) {
      const kept = data[column + k];
      data[column + k] = data[column + j];
      data[column + j] = kept;
    }
  }
}
