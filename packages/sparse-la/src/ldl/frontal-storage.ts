import type { Kernels } from '../dense/kernels.js';
import { createWorkspace, plainWorkspace, type Workspace } from '../dense/workspace.js';
import { MemoryError } from '../memory-error.js';
import { integers, reals } from '../pool.js';
import type { AssemblyTree } from './assembly-tree.js';

/** Up to this size plain loops, which skip zeros, are quicker than calls to the kernels. */
export const SMALL_FRONT = 14;

/** The most pivots whose updates to a front are held back, to be applied as one product. */
export const PANEL = 96;

/** The most numbers that a WebAssembly memory of 4 GB holds beside the kernels' scratch space. */
export const LONGEST_STORAGE = 2 ** 29 - 2 ** 16;

/** The entries in a triangle of order n. */
export const triangle = (n: number): number => (n * (n + 1)) / 2;

/** The room for a front of some size and for its panel. A solve reuses the panel's. */
const roomForFront = (size: number): number => size * (size + Math.min(size, PANEL) + 3);

/**
 * The memory of a multifrontal factorisation. L grows from the bottom of `data`. Each front is
 * built at the end of L, so that its pivot columns are already in place when it is done. What the
 * fronts leave for their parents is on a stack that grows down from the top.
 */
export class FrontalStorage {
  data: Float64Array;
  kernels: Kernels;
  factorEnd = 0;
  stackTop = 0;
  /** The variables of the fronts, in their final order: front f has those from `variableStart[f]`. */
  variables: Int32Array;
  readonly variableStart: Int32Array;
  /** How many of them each front eliminated, which is its number of columns in L. */
  readonly eliminated: Int32Array;

  constructor(tree: AssemblyTree) {
    const small = tree.parent.every((_, front) => tree.frontSize(front) <= SMALL_FRONT);
    const { data, kernels } = allocate(peakWithoutDelays(tree), small);
    this.data = data;
    this.kernels = kernels;
    this.variables = integers(tree.order.length + tree.boundary.length);
    this.variableStart = integers(tree.fronts + 1);
    this.eliminated = integers(tree.fronts);
  }

  clear(): void {
    this.factorEnd = 0;
    this.stackTop = this.data.length;
  }

  /** Makes room for the next front. */
  reserve(front: number, size: number): void {
    const end = this.variableStart[front] + size;
    this.variableStart[front + 1] = end;
    if (end > this.variables.length) {
      const variables = integers(2 * end);
      variables.set(this.variables);
      this.variables = variables;
    }
    const shortfall = this.factorEnd + roomForFront(size) - this.stackTop;
    if (shortfall > 0) this.enlarge(this.data.length + shortfall);
  }

  private enlarge(needed: number): void {
    const { data, kernels } = allocate(needed, false);
    const extra = data.length - this.data.length;
    data.set(this.data.subarray(0, this.factorEnd));
    data.set(this.data.subarray(this.stackTop), this.stackTop + extra);
    this.stackTop += extra;
    this.data = data;
    this.kernels = kernels;
  }
}

/** Pages that are never touched cost nothing, so there is room for some delays if it can be had. */
function allocate(needed: number, plain: boolean): Workspace {
  for (const length of [Math.min(Math.ceil(1.5 * needed), LONGEST_STORAGE), needed]) {
    if (needed > LONGEST_STORAGE) break;
    try {
      return plain ? plainWorkspace(length) : createWorkspace(length);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new MemoryError(8 * needed);
}

function peakWithoutDelays(tree: AssemblyTree): number {
  const received = reals(tree.fronts);
  let used = 0;
  let peak = 0;
  for (let front = 0; front < tree.fronts; front++) {
    const size = tree.frontSize(front);
    const contribution = triangle(tree.boundarySize(front));
    peak = Math.max(peak, used + roomForFront(size));
    used += size * tree.pivotCount(front) + contribution - received[front];
    if (tree.parent[front] >= 0) received[tree.parent[front]] += contribution;
  }
  return peak;
}
