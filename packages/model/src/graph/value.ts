import { applyBinary, applyUnary, JET_LENGTH } from './calculus.js';
import type { Graph, Node } from './graph.js';
import { CONSTANT, FIRST_BINARY, PARAMETER, SUM, VARIABLE } from './operators.js';

/** The value of one node, in time that follows its own size and not the graph's. */
export function valueAt(
  graph: Graph,
  root: Node,
  variable: (index: number) => number,
  parameter: (index: number) => number,
): number {
  const { operator, first } = graph;
  const leafValue = (node: Node) => {
    if (operator[node] === CONSTANT) return graph.constantOf(node);
    return (operator[node] === VARIABLE ? variable : parameter)(first[node]);
  };
  if (operator[root] <= PARAMETER) return leafValue(root);

  const known = new Map<Node, number>();
  const valueIn = (node: Node) => known.get(node) ?? leafValue(node);
  const jet = new Float64Array(JET_LENGTH);
  const pending = [root];
  while (pending.length > 0) {
    const depth = pending.length;
    const node = pending[depth - 1];
    const operands = graph.operands(node);
    for (const operand of operands) {
      if (operator[operand] > PARAMETER && !known.has(operand)) pending.push(operand);
    }
    if (pending.length > depth) continue;
    pending.pop();
    if (operator[node] === SUM) {
      jet[0] = operands.reduce((sum, term) => sum + valueIn(term), 0);
    } else {
      jet.set(operands.map(valueIn));
      (operator[node] < FIRST_BINARY ? applyUnary : applyBinary)(operator[node], jet);
    }
    known.set(node, jet[0]);
  }
  return valueIn(root);
}
