import { integers } from '../pool.js';
import { accumulate, type Graph, inversePermutation, type LowerPattern } from './graph.js';

/** The columns of L in groups, which are numbered in a postorder. A front may have no columns. */
export interface Fronts {
  /** The original index of each column, and its front. */
  readonly order: Int32Array;
  readonly frontOf: Int32Array;
  /** Each front's parent, or -1. */
  readonly parent: Int32Array;
  /** Counted if it is not given. */
  readonly boundarySize?: Int32Array;
}

/**
 * The plan of a multifrontal factorisation. Variables are numbered in the order of elimination,
 * and each front comes straight after its descendants.
 */
export class AssemblyTree {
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

  constructor(pattern: LowerPattern, graph: Graph, given: Fronts) {
    const { size } = graph;
    this.fronts = given.parent.length;
    this.parent = given.parent;
    this.order = integers(size);
    this.pivotStart = integers(this.fronts + 1);
    this.groupColumns(given);

    const place = inversePermutation(this.order);
    this.boundaryStart = integers(this.fronts + 1);
    if (given.boundarySize) this.boundaryStart.set(given.boundarySize, 1);
    else this.walkBoundaries(graph, place, this.boundaryStart.subarray(1));
    accumulate(this.boundaryStart);
    this.boundary = integers(this.boundaryStart[this.fronts]);
    this.walkBoundaries(graph, place, this.boundaryStart.slice(), this.boundary);

    this.columnStart = integers(size + 1);
    this.rowIndex = integers(pattern.columnStart[size]);
    this.source = integers(pattern.columnStart[size]);
    this.reorderEntries(pattern, place);
  }

  pivotCount(front: number): number {
    return this.pivotStart[front + 1] - this.pivotStart[front];
  }

  boundarySize(front: number): number {
    return this.boundaryStart[front + 1] - this.boundaryStart[front];
  }

  /** The order of a front that receives no delayed pivots. */
  frontSize(front: number): number {
    return this.pivotCount(front) + this.boundarySize(front);
  }

  private groupColumns({ order, frontOf }: Fronts): void {
    const { pivotStart } = this;
    for (let j = 0; j < order.length; j++) pivotStart[frontOf[j]]++;
    accumulate(pivotStart);
    for (let j = order.length - 1; j >= 0; j--) this.order[--pivotStart[frontOf[j]]] = order[j];
  }

  /**
   * A variable is on the boundary of each front on the way from an earlier neighbour to its own.
   * Advances that front's `next`, and lists the variable there if `boundary` is given.
   */
  private walkBoundaries(
    { size, start, neighbours }: Graph,
    place: Int32Array,
    next: Int32Array,
    boundary?: Int32Array,
  ): void {
    const { order, parent, pivotStart } = this;
    const frontOf = integers(size);
    const latest = integers(this.fronts);
    for (let v = 0, own = 0; v < size; v++) {
      while (v === pivotStart[own + 1]) own++;
      frontOf[v] = own;
      latest[own] = v;
      for (let p = start[order[v]], end = start[order[v] + 1]; p < end; p++) {
        const neighbour = place[neighbours[p]];
        if (neighbour > v) continue;
        for (let front = frontOf[neighbour]; latest[front] !== v; front = parent[front]) {
          latest[front] = v;
          if (boundary) boundary[next[front]] = v;
          next[front]++;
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
