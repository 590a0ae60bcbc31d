import { amalgamate } from './amalgamation.js';
import type { EliminationTree } from './elimination-tree.js';
import { accumulate, type Graph, inversePermutation, type LowerPattern } from './graph.js';

/**
 * The plan of a multifrontal factorisation. Variables are numbered in the order of elimination,
 * and each front comes straight after its descendants.
 */
export class AssemblyTree {
  /** The entries of L below its diagonal, and the flops that make them. */
  entries = 0;
  flops = 0;
  readonly fronts: number;
  /** The original index of each variable. */
  readonly order: Int32Array;
  /** Each front's parent, or -1. */
  readonly parent: Int32Array;
  /** Front f is to eliminate the variables from `pivotStart[f]` up to `pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** Its other variables, ascending, are `boundary` from `boundaryStart[f]`. */
  readonly boundaryStart: Int32Array;
  readonly boundary: Int32Array;
  /** The reordered lower triangle by columns, with each entry's place in the caller's values. */
  readonly columnStart: Int32Array;
  readonly rowIndex: Int32Array;
  readonly source: Int32Array;

  constructor(pattern: LowerPattern, graph: Graph, tree: EliminationTree) {
    const { size } = graph;
    const last = amalgamate(tree);
    const frontOf = new Int32Array(size);
    this.fronts = numberFronts(last, frontOf);
    this.order = new Int32Array(size);
    this.parent = new Int32Array(this.fronts);
    this.pivotStart = new Int32Array(this.fronts + 1);
    this.boundaryStart = new Int32Array(this.fronts + 1);
    this.groupColumns(tree, last, frontOf);

    const place = inversePermutation(this.order);
    this.boundary = new Int32Array(this.boundaryStart[this.fronts]);
    this.listBoundaries(graph, place);

    this.columnStart = new Int32Array(size + 1);
    this.rowIndex = new Int32Array(pattern.columnStart[size]);
    this.source = new Int32Array(pattern.columnStart[size]);
    this.reorderEntries(pattern, place);
  }

  pivotCount(front: number): number {
    return this.pivotStart[front + 1] - this.pivotStart[front];
  }

  /** The order of a front that receives no delayed pivots. */
  frontSize(front: number): number {
    return this.pivotCount(front) + this.boundaryStart[front + 1] - this.boundaryStart[front];
  }

  private groupColumns(tree: EliminationTree, last: Int32Array, frontOf: Int32Array): void {
    const { pivotStart, boundaryStart } = this;
    for (let j = 0; j < last.length; j++) {
      const front = frontOf[j];
      pivotStart[front]++;
      this.entries += tree.below[j];
      this.flops += tree.below[j] * (tree.below[j] + 2);
      if (last[j] !== j) continue;
      this.parent[front] = tree.parent[j] < 0 ? -1 : frontOf[tree.parent[j]];
      boundaryStart[front + 1] = tree.below[j];
    }
    accumulate(pivotStart);
    accumulate(boundaryStart);
    for (let j = last.length - 1; j >= 0; j--) this.order[--pivotStart[frontOf[j]]] = tree.order[j];
  }

  /** A variable is on the boundary of each front on the way from an earlier neighbour to its own. */
  private listBoundaries({ size, start, neighbours }: Graph, place: Int32Array): void {
    const { order, parent, pivotStart, boundary } = this;
    const frontOf = new Int32Array(size);
    const next = this.boundaryStart.slice();
    const latest = new Int32Array(this.fronts);
    for (let v = 0, own = 0; v < size; v++) {
      if (v === pivotStart[own + 1]) own++;
      frontOf[v] = own;
      latest[own] = v;
      for (let p = start[order[v]], end = start[order[v] + 1]; p < end; p++) {
        const neighbour = place[neighbours[p]];
        if (neighbour > v) continue;
        for (let front = frontOf[neighbour]; latest[front] !== v; front = parent[front]) {
          latest[front] = v;
          boundary[next[front]++] = v;
        }
      }
    }
  }

  private reorderEntries(pattern: LowerPattern, place: Int32Array): void {
    const { columns, columnStart: start, rowIndex: rows } = pattern;
    const { columnStart, rowIndex, source } = this;
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++)
        columnStart[Math.min(place[rows[p]], place[j])]++;
    }
    accumulate(columnStart);
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        const entry = --columnStart[Math.min(place[rows[p]], place[j])];
        rowIndex[entry] = Math.max(place[rows[p]], place[j]);
        source[entry] = p;
      }
    }
  }
}

/** Numbers the fronts in the order of their last columns, and returns how many there are. */
function numberFronts(last: Int32Array, frontOf: Int32Array): number {
  let fronts = 0;
  for (let j = 0; j < last.length; j++) if (last[j] === j) frontOf[j] = fronts++;
  for (let j = 0; j < last.length; j++) frontOf[j] = frontOf[last[j]];
  return fronts;
}
