import { amalgamate } from './amalgamation.js';
import { AssemblyTree } from './assembly-tree.js';
import { eliminationTree } from './elimination-tree.js';
import { LONGEST_STORAGE } from './frontal-storage.js';
import { type Graph, identityPermutation, type LowerPattern } from './graph.js';
import { minimumDegreeOrder } from './minimum-degree.js';
import { needsRegrouping, regroup } from './regrouping.js';

/** Up to this size the whole matrix fits one small front, whatever its order. */
const LARGEST_UNORDERED = 10;

export interface Analysis {
  /** The entries of L below its diagonal, and the flops that make them. */
  readonly entries: number;
  readonly flops: number;
  /** The deadline cut the ordering short, so these counts are for the rows in their given order. */
  readonly isLate: boolean;
  /** Left out if it is late or L cannot be stored, since the plan alone may then be huge. */
  readonly tree: AssemblyTree | undefined;
}

/** Orders the matrix, with each row after its mate if it has one, and plans its fronts. */
export function analyse(
  pattern: LowerPattern,
  graph: Graph,
  deadline = Infinity,
  mates?: Int32Array,
): Analysis {
  const order =
    graph.size <= LARGEST_UNORDERED
      ? identityPermutation(graph.size)
      : minimumDegreeOrder(graph, deadline, mates);
  return analyseInOrder(pattern, graph, order);
}

/** Plans the fronts for an order of elimination. With none, the analysis is late. */
export function analyseInOrder(pattern: LowerPattern, graph: Graph, order?: Int32Array): Analysis {
  const columns = eliminationTree(graph, order ?? identityPermutation(graph.size));
  const { below } = columns;
  let entries = 0;
  let flops = 0;
  for (let j = 0; j < below.length; j++) {
    entries += below[j];
    flops += below[j] * (below[j] + 2);
  }
  let tree: AssemblyTree | undefined;
  if (order && entries <= LONGEST_STORAGE) {
    tree = new AssemblyTree(pattern, graph, amalgamate(columns));
    if (needsRegrouping(tree, entries)) tree = new AssemblyTree(pattern, graph, regroup(tree));
  }
  return { entries, flops, isLate: !order, tree };
}
