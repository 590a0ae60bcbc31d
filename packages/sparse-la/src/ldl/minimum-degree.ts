import { integers } from '../pool.js';
import { Buckets } from './buckets.js';
import type { Graph } from './graph.js';

/** The pivots between looks at the clock. */
const PIVOTS_PER_LOOK = 32;

/**
 * An order of elimination with little fill, from approximate degrees (Amestoy, Davis and Duff), or
 * nothing if the deadline passes. A node with an entry in `mates` waits until that neighbour has
 * been eliminated.
 */
export function minimumDegreeOrder(
  graph: Graph,
  deadline: number,
  mates?: Int32Array,
): Int32Array | undefined {
  return new QuotientGraph(graph, mates).eliminateAll(deadline);
}

/**
 * A node is scanned whenever a neighbour is eliminated, at a cost of its degree squared in all. The
 * usual bound of 10 √n would let that grow as n^1.5, so a large graph has a second one.
 */
function denseDegree(size: number, edgeEnds: number): number {
  return Math.min(Math.max(40, 10 * Math.sqrt(size)), Math.max(1000, (40 * edgeEnds) / size));
}

/**
 * The graph during elimination. A node is a variable until it is eliminated, and then an element:
 * the clique of the variables that it touched. Variables with the same neighbours merge into one.
 */
class QuotientGraph {
  /** An element's list has its variables. A variable's has its elements, then other variables. */
  private lists: Int32Array;
  private used: number;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** How many variables a node stands for: 0 if it is not a variable, negated in the new element. */
  private readonly weight: Int32Array;
  /** For a variable, a bound on the weight of its neighbours. For an element, its weight. */
  private readonly degree: Int32Array;
  /** For an element, its weight outside the new element; or 0 once it has been absorbed. */
  private readonly outside: Int32Array;
  /** The variables that a node stands for, as a ring. */
  private readonly nextMember: Int32Array;
  private readonly hashHead: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly hash: Int32Array;
  private readonly seen: Int32Array;
  private stamp = 0;
  private readonly queue: Buckets;
  private readonly order: Int32Array;
  private ordered = 0;
  /** The number of variables that are not set aside as dense. */
  private sparse: number;

  constructor(
    { size, start, neighbours }: Graph,
    private readonly mates?: Int32Array,
  ) {
    this.used = start[size];
    this.lists = integers(2 * this.used + size);
    this.lists.set(neighbours);
    this.start = start.slice(0, size);
    this.length = integers(size);
    this.elementCount = integers(size);
    this.weight = integers(size);
    this.degree = integers(size);
    this.outside = integers(size);
    this.nextMember = integers(size);
    this.hashHead = integers(1 << (31 - Math.clz32(size | 1))).fill(-1);
    this.hashNext = integers(size);
    this.hash = integers(size);
    this.seen = integers(size);
    this.queue = new Buckets(size, size + 1);
    this.order = integers(size);
    this.sparse = size;
    this.queueVariables(size, start);
  }

  eliminateAll(deadline: number): Int32Array | undefined {
    for (let step = 0; this.ordered < this.sparse; step++) {
      const looks = deadline < Infinity && step % PIVOTS_PER_LOOK === 0;
      if (looks && performance.now() > deadline) return undefined;
      const pivot = this.queue.pop();
      this.emit(pivot);
      this.formElement(pivot);
      this.measureOverlaps(pivot);
      this.updateVariables(pivot);
      this.mergeIndistinguishable(pivot);
      this.requeueVariables(pivot);
    }
    return this.order;
  }

  /** A dense row would be scanned at nearly every step, so these go to the end, by degree. */
  private queueVariables(size: number, start: Int32Array): void {
    const dense = denseDegree(size, start[size]);
    const degreeOf = (v: number) => start[v + 1] - start[v];
    for (let v = size - 1; v >= 0; v--) {
      const degree = degreeOf(v);
      if (degree > dense) {
        this.order[--this.sparse] = v;
      } else {
        this.length[v] = this.degree[v] = degree;
        this.weight[v] = 1;
        this.nextMember[v] = v;
      }
    }
    if (this.sparse < size) {
      this.order.subarray(this.sparse).sort((u, v) => degreeOf(u) - degreeOf(v));
    }
    for (let v = 0; v < size; v++) if (this.weight[v] > 0) this.enqueue(v, 0);
  }

  /**
   * Of d neighbours, c are in the new element and so already joined: the fill is about (d² - c²) / 2.
   * To rank by fill for each variable eliminated (Rothberg and Eisenstat) beats ranking by d.
   */
  private enqueue(v: number, joined: number): void {
    const { mates, weight } = this;
    const waits = mates !== undefined && mates[v] >= 0 && weight[mates[v]] !== 0 && weight[v] === 1;
    const fill = (this.degree[v] - joined) * (this.degree[v] + joined);
    this.queue.insert(v, waits ? weight.length : Math.ceil(Math.sqrt(fill / weight[v])));
  }

  /** Puts a variable, and all that it stands for, next in the order. */
  private emit(variable: number): void {
    let member = variable;
    do {
      this.order[this.ordered++] = member;
      member = this.nextMember[member];
    } while (member !== variable);
    this.weight[variable] = 0;
  }

  /** Gathers the pivot's neighbours into a new element, which absorbs the pivot's old ones. */
  private formElement(pivot: number): void {
    if (this.used + this.sparse - this.ordered > this.lists.length) this.compact();
    const { lists, start, length, weight } = this;
    const first = this.used;
    const elements = this.elementCount[pivot];
    let end = first;
    for (let k = 0; k <= elements; k++) {
      const source = k < elements ? lists[start[pivot] + k] : pivot;
      const stop = start[source] + length[source];
      for (let p = start[source] + (k < elements ? 0 : elements); p < stop; p++) {
        const v = lists[p];
        if (weight[v] <= 0) continue;
        weight[v] = -weight[v];
        lists[end++] = v;
        this.queue.remove(v);
      }
      length[source] = this.outside[source] = 0;
    }
    start[pivot] = first;
    length[pivot] = end - first;
  }

  /** Finds `outside` for each element that shares a variable with the new one. */
  private measureOverlaps(pivot: number): void {
    const { lists, start, weight, outside, seen, degree } = this;
    const stamp = ++this.stamp;
    for (let p = start[pivot], end = p + this.length[pivot]; p < end; p++) {
      const v = lists[p];
      for (let q = start[v], stop = q + this.elementCount[v]; q < stop; q++) {
        const element = lists[q];
        if (seen[element] === stamp) {
          outside[element] += weight[v];
        } else if (outside[element] > 0) {
          seen[element] = stamp;
          outside[element] = degree[element] + weight[v];
        }
      }
    }
  }

  /** Prunes the lists of the new element's variables, and bounds their degrees outside it. */
  private updateVariables(pivot: number): void {
    const { lists, start, length, elementCount, weight, outside, hashHead } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      const v = lists[p];
      const first = start[v];
      let q = first;
      let kept = first;
      let degree = 0;
      let hash = 0;
      for (const stop = first + elementCount[v]; q < stop; q++) {
        const element = lists[q];
        if (outside[element] === 0) {
          length[element] = 0;
          continue;
        }
        degree += outside[element];
        hash = (hash + element) | 0;
        lists[kept++] = element;
      }
      const firstVariable = kept;
      for (const stop = first + length[v]; q < stop; q++) {
        const other = lists[q];
        if (weight[other] <= 0) continue;
        degree += weight[other];
        hash = (hash + other) | 0;
        lists[kept++] = other;
      }
      if (degree === 0) {
        // It touches only the new element, so it can go now without fill.
        this.emit(v);
        length[v] = 0;
        continue;
      }
      // The list lost the pivot or one of its elements, so there is room for the new one.
      lists[kept] = lists[firstVariable];
      lists[firstVariable] = lists[first];
      lists[first] = pivot;
      length[v] = kept + 1 - first;
      elementCount[v] = firstVariable + 1 - first;
      if (degree < this.degree[v]) this.degree[v] = degree;
      hash &= hashHead.length - 1;
      this.hash[v] = hash;
      this.hashNext[v] = hashHead[hash];
      hashHead[hash] = v;
    }
  }

  /** Merges the new element's variables that have equal lists, and so equal hashes. */
  private mergeIndistinguishable(pivot: number): void {
    const { lists, weight, hashHead, hashNext } = this;
    for (let p = this.start[pivot], end = p + this.length[pivot]; p < end; p++) {
      if (weight[lists[p]] === 0) continue;
      const hash = this.hash[lists[p]];
      for (let v = hashHead[hash]; v >= 0 && hashNext[v] >= 0; v = hashNext[v]) {
        if (weight[v] !== 0) this.absorbTwins(v);
      }
      hashHead[hash] = -1;
    }
  }

  private absorbTwins(v: number): void {
    const { lists, start, length, weight, seen, hashNext, nextMember } = this;
    const stamp = ++this.stamp;
    for (let p = start[v] + 1, end = start[v] + length[v]; p < end; p++) seen[lists[p]] = stamp;
    for (let twin = hashNext[v]; twin >= 0; twin = hashNext[twin]) {
      if (length[twin] !== length[v]) continue;
      const end = start[twin] + length[twin];
      let p = start[twin] + 1;
      while (p < end && seen[lists[p]] === stamp) p++;
      if (p < end) continue;
      weight[v] += weight[twin];
      weight[twin] = length[twin] = 0;
      const after = nextMember[v];
      nextMember[v] = nextMember[twin];
      nextMember[twin] = after;
    }
  }

  /** Completes the degrees with the new element's own weight, and drops what merged from its list. */
  private requeueVariables(pivot: number): void {
    const { lists, weight, degree } = this;
    const first = this.start[pivot];
    let end = first;
    let total = 0;
    for (let p = first, stop = first + this.length[pivot]; p < stop; p++) {
      const v = lists[p];
      if (weight[v] === 0) continue;
      weight[v] = -weight[v];
      total += weight[v];
      lists[end++] = v;
    }
    const remaining = this.sparse - this.ordered;
    for (let p = first; p < end; p++) {
      const v = lists[p];
      degree[v] = Math.min(degree[v] + total, remaining) - weight[v];
      this.enqueue(v, total - weight[v]);
    }
    this.length[pivot] = end - first;
    this.used = end;
    degree[pivot] = this.outside[pivot] = total;
  }

  /** The lists in use never outgrow the original graph, so this frees half of the space. */
  private compact(): void {
    const { lists: old, start, length } = this;
    const lists = integers(old.length);
    let used = 0;
    for (let node = 0; node < start.length; node++) {
      const first = start[node];
      start[node] = used;
      for (let k = 0; k < length[node]; k++) lists[used++] = old[first + k];
    }
    this.lists = lists;
    this.used = used;
  }
}
