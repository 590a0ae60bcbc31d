import { applyBinary, applyUnary, JET_LENGTH, type Jet } from './calculus.js';
import type { Graph, Node } from './graph.js';
import { CONSTANT, FIRST_BINARY, PARAMETER, SUM, VARIABLE } from './operators.js';

/** The value of every node, in one pass over the graph. */
export function valuesAt(
  graph: Graph,
  x: ArrayLike<number>,
  parameters: ArrayLike<number>,
): Float64Array {
  const { operator, first, second, terms, size } = graph;
  const values = new Float64Array(size);
  const jet = new Float64Array(JET_LENGTH);
  for (let node = 0; node < size; node++) {
    const code = operator[node];
    if (code === CONSTANT) values[node] = graph.constantOf(node);
    else if (code === VARIABLE) values[node] = x[first[node]];
    else if (code === PARAMETER) values[node] = parameters[first[node]];
    else if (code !== SUM) values[node] = jetAt(graph, node, values, jet)[0];
    else for (let k = 0; k < second[node]; k++) values[node] += values[terms[first[node] + k]];
  }
  return values;
}

/** The value and derivatives of a node that is neither a leaf nor a sum, from its operands' values. */
export function jetAt(graph: Graph, node: Node, values: Float64Array, jet: Jet): Jet {
  const code = graph.operator[node];
  jet[0] = values[graph.first[node]];
  jet[1] = values[graph.second[node]];
  if (code < FIRST_BINARY) applyUnary(code, jet);
  else applyBinary(code, jet);
  return jet;
}
