import { integers } from '../pool.js';
import { type Graph, identityPermutation, inversePermutation } from './graph.js';

/** The shape of L. Its columns are numbered so that each subtree is consecutive, its root last. */
export interface EliminationTree {
  /** The node of the graph that each column eliminates. */
  readonly order: Int32Array;
  /** The row of each column's first entry below the diagonal, or -1. */
  readonly parent: Int32Array;
  /** The number of each column's entries below the diagonal. */
  readonly below: Int32Array;
}

/** The tree for an order of elimination, in time that follows the graph and not the fill. */
export function eliminationTree(graph: Graph, givenOrder: Int32Array): EliminationTree {
  const givenParent = findParents(graph, givenOrder);
  const { place, firstDescendant } = postorder(givenParent);
  const order = integers(graph.size);
  const parent = integers(graph.size);
  for (let k = 0; k < graph.size; k++) {
    order[place[k]] = givenOrder[k];
    parent[place[k]] = givenParent[k] < 0 ? -1 : place[givenParent[k]];
  }
  return { order, parent, below: countBelow(graph, order, parent, firstDescendant) };
}

function findParents({ size, start, neighbours }: Graph, order: Int32Array): Int32Array {
  const place = inversePermutation(order);
  const parent = integers(size).fill(-1);
  const shortcut = integers(size);
  for (let k = 0; k < size; k++) {
    shortcut[k] = k;
    for (let p = start[order[k]], end = start[order[k] + 1]; p < end; p++) {
      for (let j = place[neighbours[p]]; j < k; ) {
        const above = shortcut[j];
        shortcut[j] = k;
        if (above === j) parent[j] = k;
        j = above;
      }
    }
  }
  return parent;
}

/** Each node's place in a postorder and, by that place, where its subtree begins. */
function postorder(parent: Int32Array): { place: Int32Array; firstDescendant: Int32Array } {
  const size = parent.length;
  const descendants = integers(size);
  for (let k = 0; k < size; k++) if (parent[k] >= 0) descendants[parent[k]] += descendants[k] + 1;
  const place = integers(size);
  const firstDescendant = integers(size);
  // From the top down, each subtree takes the last places that are free in its parent's range.
  const free = integers(size + 1);
  free[0] = size;
  for (let k = size - 1; k >= 0; k--) {
    place[k] = free[k + 1] = free[parent[k] + 1] - 1;
    firstDescendant[place[k]] = free[parent[k] + 1] = place[k] - descendants[k];
  }
  return { place, firstDescendant };
}

/**
 * Row i of L is a subtree with root i (Gilbert, Ng and Peyton). With +1 at each of its leaves, and
 * -1 at i and where the paths from successive leaves meet, the sum over the descendants of a column
 * is 1 if the row has an entry there and 0 if not.
 */
function countBelow(
  { size, start, neighbours }: Graph,
  order: Int32Array,
  parent: Int32Array,
  firstDescendant: Int32Array,
): Int32Array {
  const place = inversePermutation(order);
  const below = integers(size);
  const lastLeaf = integers(size).fill(-1);
  const ancestor = identityPermutation(size);
  for (let j = 0; j < size; j++) {
    for (let p = start[order[j]], end = start[order[j] + 1]; p < end; p++) {
      const i = place[neighbours[p]];
      if (i < j || lastLeaf[i] >= firstDescendant[j]) continue;
      below[j]++;
      below[lastLeaf[i] < 0 ? i : findRoot(ancestor, lastLeaf[i])]--;
      lastLeaf[i] = j;
    }
    if (parent[j] >= 0) {
      ancestor[j] = parent[j];
      below[parent[j]] += below[j];
    }
  }
  return below;
}

function findRoot(ancestor: Int32Array, node: number): number {
  while (ancestor[node] !== node) {
    ancestor[node] = ancestor[ancestor[node]];
    node = ancestor[node];
  }
  return node;
}
