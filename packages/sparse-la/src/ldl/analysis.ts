import { AssemblyTree } from './assembly-tree.js';
import { eliminationTree } from './elimination-tree.js';
import { type Graph, identityPermutation, type LowerPattern } from './graph.js';
import { minimumDegreeOrder } from './minimum-degree.js';

/** Up to this size the whole matrix fits one small front, whatever its order. */
const LARGEST_UNORDERED = 10;

/** Orders the matrix, with each row after its mate if it has one, and plans its fronts. */
export function analyse(pattern: LowerPattern, graph: Graph, mates?: Int32Array): AssemblyTree {
  const order =
    graph.size <= LARGEST_UNORDERED
      ? identityPermutation(graph.size)
      : minimumDegreeOrder(graph, mates);
  return new AssemblyTree(pattern, graph, eliminationTree(graph, order));
}
