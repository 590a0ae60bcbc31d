import type { Graph, Node } from '../graph/graph.js';
import { SUM } from '../graph/operators.js';

/** Terms are compared to this depth, which is enough for `2 * w[j] * (x[j] - c[j]) / n`. */
const DEPTH = 5;

/**
 * A formula in a loop builds `sum(x)` anew each time. This maps each long sum that has the same
 * terms in the same order as an earlier one to the first of them.
 */
export function firstOfEqualSums(graph: Graph, isLong: (node: Node) => boolean): Map<Node, Node> {
  const { operator, first } = graph;
  const firstOf = new Map<Node, Node>();
  const known = (node: Node) => (operator[node] === SUM ? (firstOf.get(node) ?? node) : node);
  /** Whether a node is told from others by its identity alone. */
  const isOpaque = (node: Node, depth: number) =>
    depth === 0 || (depth < DEPTH && operator[node] === SUM && isLong(node));
  const leafValue = (node: Node) => (graph.isConstant(node) ? graph.constantOf(node) : first[node]);

  function hash(node: Node, depth: number): number {
    if (operator[node] < SUM) return (leafValue(node) * 1_000_003) ^ operator[node];
    if (isOpaque(node, depth)) return known(node);
    let mixed = operator[node];
    for (let k = 0, count = graph.operandCount(node); k < count; k++) {
      mixed =
        Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) ^ hash(graph.operand(node, k), depth - 1);
    }
    return mixed;
  }

  function areEqual(a: Node, b: Node, depth: number): boolean {
    if (known(a) === known(b)) return true;
    if (operator[a] !== operator[b]) return false;
    if (operator[a] < SUM) return leafValue(a) === leafValue(b);
    const count = graph.operandCount(a);
    if (isOpaque(a, depth) || count !== graph.operandCount(b)) return false;
    for (let k = 0; k < count; k++) {
      if (!areEqual(graph.operand(a, k), graph.operand(b, k), depth - 1)) return false;
    }
    return true;
  }

  const byHash = new Map<number, Node>();
  for (let node = 0; node < graph.size; node++) {
    if (operator[node] !== SUM || !isLong(node)) continue;
    const key = hash(node, DEPTH);
    const earlier = byHash.get(key);
    if (earlier !== undefined && areEqual(earlier, node, DEPTH)) firstOf.set(node, earlier);
    else byHash.set(key, node);
  }
  return firstOf;
}
