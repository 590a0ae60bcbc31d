import { integers } from '../pool.js';
import type { AssemblyTree } from './assembly-tree.js';
import { BlockDiagonal } from './block-diagonal.js';
import { Front } from './front.js';
import { FrontalStorage, SMALL_FRONT } from './frontal-storage.js';
import { discardSummed, eliminateStablePivots } from './pivoting.js';

/** From this length `fill` and `copyWithin` are quicker than a loop. */
const LONG_COLUMN = 32;

/** `**` is a call to the general power function. */
const cube = (n: number): number => n * n * n;

/** The delayed pivots that a front of some planned size accepts. */
const delayLimit = (size: number): number => 2 * size + 100;

function clear(data: Float64Array, from: number, to: number): void {
  if (to - from > LONG_COLUMN) data.fill(0, from, to);
  else for (let p = from; p < to; p++) data[p] = 0;
}

/**
 * The numerical factorisation (Duff and Reid). Each front sums its columns of the matrix and the
 * contributions of its children, eliminates what it stably can, and passes the rest to its parent.
 */
export class Multifrontal {
  readonly storage: FrontalStorage;
  readonly blocks: BlockDiagonal;
  /** About how many flops the delays added to the latest factorisation. */
  wastedFlops = 0;
  private readonly front: Front;
  /** The fronts whose contributions are on the stack. */
  private readonly waiting: Int32Array;
  private waitingCount = 0;
  /** The number of pivots that each front's children have delayed. */
  private readonly delayed: Int32Array;
  /** The place of each variable in the current front, and of each of a child's variables. */
  private readonly place: Int32Array;
  private readonly childPlace: Int32Array;

  constructor(private readonly tree: AssemblyTree) {
    this.storage = new FrontalStorage(tree);
    this.blocks = new BlockDiagonal(tree.order.length);
    this.front = new Front(this.storage, this.blocks);
    this.waiting = integers(tree.fronts);
    this.delayed = integers(tree.fronts);
    this.place = integers(tree.order.length);
    this.childPlace = integers(tree.order.length);
  }

  /** Factorises the matrix with the tree's pattern, unless it has too many negative pivots or time runs out. */
  factorize(
    values: Float64Array,
    threshold: number,
    tiny: number,
    maxNegative: number,
    deadline: number,
  ): boolean {
    this.front.watchClock(deadline);
    this.storage.clear();
    this.blocks.clear();
    this.delayed.fill(0);
    this.waitingCount = this.wastedFlops = 0;
    for (let f = 0; f < this.tree.fronts; f++) {
      const children = this.firstWaitingChild(f);
      this.listVariables(f, children);
      this.assembleEntries(f, values);
      while (this.waitingCount > children) this.assembleChild(this.waiting[--this.waitingCount]);
      eliminateStablePivots(this.front, threshold, tiny);
      if (this.front.eliminated < this.front.summed) this.delayTheRest(f, threshold, tiny);
      if (this.blocks.negative > maxNegative || this.front.isLate) return false;
      this.front.update();
      if (this.delayed[f] > 0) this.countWaste(f);
      this.pushContribution(f);
    }
    return true;
  }

  private firstWaitingChild(f: number): number {
    let first = this.waitingCount;
    while (first > 0 && this.tree.parent[this.waiting[first - 1]] === f) first--;
    return first;
  }

  /** A front has its own pivots, then those that its children delayed, then its boundary. */
  private listVariables(f: number, children: number): void {
    const { tree, storage, place } = this;
    const size = tree.frontSize(f) + this.delayed[f];
    storage.reserve(f, size);
    this.front.begin(f, size, tree.pivotCount(f) + this.delayed[f]);

    const { variables, variableStart } = storage;
    const first = variableStart[f];
    let end = first;
    for (let v = tree.pivotStart[f]; v < tree.pivotStart[f + 1]; v++) variables[end++] = v;
    for (let k = children; end < first + this.front.summed; k++) {
      const child = this.waiting[k];
      let p = variableStart[child] + storage.eliminated[child];
      while (variables[p] < tree.pivotStart[child + 1]) variables[end++] = variables[p++];
    }
    for (let p = tree.boundaryStart[f]; end < first + size; p++)
      variables[end++] = tree.boundary[p];
    for (let i = 0; i < size; i++) place[variables[first + i]] = i;
  }

  private assembleEntries(f: number, values: Float64Array): void {
    const { pivotStart, columnStart, rowIndex } = this.tree;
    const { data, factorEnd: matrix } = this.storage;
    const { size } = this.front;
    const { place } = this;
    // A small front is cleared as one long column.
    if (size <= LONG_COLUMN) clear(data, matrix, matrix + size * size);
    else for (let j = 0; j < size; j++) clear(data, matrix + j * size + j, matrix + (j + 1) * size);
    for (let v = pivotStart[f], column = matrix; v < pivotStart[f + 1]; v++, column += size) {
      for (let p = columnStart[v], end = columnStart[v + 1]; p < end; p++) {
        data[column + place[rowIndex[p]]] += values[p];
      }
    }
  }

  /** Pops a child's contribution, a triangle packed by columns, and adds it to the front. */
  private assembleChild(child: number): void {
    const { storage, place, childPlace } = this;
    const { data, kernels, variables, factorEnd: matrix } = storage;
    const { size } = this.front;
    const first = storage.variableStart[child] + storage.eliminated[child];
    const count = storage.variableStart[child + 1] - first;
    for (let i = 0; i < count; i++) childPlace[i] = place[variables[first + i]];

    let from = storage.stackTop;
    let j = 0;
    // Delayed variables are out of order, so their entries may belong across the diagonal.
    for (; variables[first + j] < this.tree.pivotStart[child + 1]; j++) {
      for (let i = j; i < count; i++) {
        const row = Math.max(childPlace[i], childPlace[j]);
        data[matrix + Math.min(childPlace[i], childPlace[j]) * size + row] += data[from++];
      }
    }
    // The last rows are often consecutive in the front too.
    let run = count - 1;
    while (run > j && childPlace[run - 1] === childPlace[run] - 1) run--;
    for (; j < count; j++) {
      const column = matrix + childPlace[j] * size;
      const scattered = count - Math.max(run, j) > SMALL_FRONT ? Math.max(run, j) : count;
      let i = j;
      // Each turn of a loop checks its arrays afresh, which costs more than an entry does.
      for (; i + 3 < scattered; i += 4, from += 4) {
        data[column + childPlace[i]] += data[from];
        data[column + childPlace[i + 1]] += data[from + 1];
        data[column + childPlace[i + 2]] += data[from + 2];
        data[column + childPlace[i + 3]] += data[from + 3];
      }
      for (; i < scattered; i++) data[column + childPlace[i]] += data[from++];
      if (scattered === count) continue;
      kernels.axpy(count - scattered, 1, from, column + childPlace[scattered]);
      from += count - scattered;
    }
    storage.stackTop = from;
  }

  /**
   * Leaves the pivots that failed to the parent, as long as its size stays within bounds. Past them
   * the threshold falls, step by step. If even the columns with no pivot at all outnumber the rows
   * that they can touch, the matrix is singular, and they are counted as zero pivots.
   */
  private delayTheRest(f: number, threshold: number, tiny: number): void {
    const { front, delayed } = this;
    const parent = this.tree.parent[f];
    const limit = parent < 0 ? 0 : delayLimit(this.tree.frontSize(parent));
    const offered = (parent < 0 ? 0 : delayed[parent]) + front.summed;
    while (offered - front.eliminated > limit && threshold > 0) {
      threshold = threshold > 1e-16 ? threshold / 100 : 0;
      eliminateStablePivots(front, threshold, tiny);
    }
    if (offered - front.eliminated > 2 * limit && !front.isLate) discardSummed(front);
    if (parent >= 0) delayed[parent] += front.summed - front.eliminated;
  }

  private countWaste(f: number): void {
    const { size, eliminated } = this.front;
    const planned = this.tree.frontSize(f);
    const boundary = planned - this.tree.pivotCount(f);
    this.wastedFlops += (cube(size) - cube(size - eliminated) - cube(planned) + cube(boundary)) / 3;
  }

  /** The stack may now reach into the front, so the copy runs from the last entry backwards. */
  private pushContribution(f: number): void {
    const { storage } = this;
    const { data, factorEnd: matrix } = storage;
    const { size, eliminated } = this.front;
    let to = storage.stackTop;
    for (let j = size - 1; j >= eliminated; j--) {
      const column = matrix + j * size;
      to -= size - j;
      if (size - j > LONG_COLUMN) data.copyWithin(to, column + j, column + size);
      else for (let i = size - 1; i >= j; i--) data[to + i - j] = data[column + i];
    }
    storage.stackTop = to;
    storage.factorEnd += eliminated * size;
    storage.eliminated[f] = eliminated;
    if (eliminated < size) this.waiting[this.waitingCount++] = f;
  }
}
