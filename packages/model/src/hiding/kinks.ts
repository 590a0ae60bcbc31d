import { FIXED, type Graph, type Node } from '../graph/graph.js';
import { Binary, Unary } from '../graph/operators.js';
import { valuesAt } from '../graph/sweep.js';
import { DOWN, type Goals, pressures, UP } from './pressure.js';
import type { Reformulation } from './reformulation.js';

function isKink({ operator, degree }: Graph, node: Node): boolean {
  const code = operator[node];
  return (
    (code === Unary.abs || code === Binary.max || code === Binary.min) && degree[node] !== FIXED
  );
}

export function hasKinks(graph: Graph): boolean {
  for (let node = 0; node < graph.size; node++) if (isKink(graph, node)) return true;
  return false;
}

/**
 * Each `abs` and `max` that is only pressed down, and each `min` that is only pressed up, in order.
 * They depend on the parameters, which may turn a factor's sign or take a bound away.
 */
export function convexKinks(graph: Graph, goals: Goals, parameters: readonly number[]): Node[] {
  const values = valuesAt(graph, [], parameters);
  const pressure = pressures(graph, goals, values);
  const isInfinite = (node: Node) => graph.degree[node] === FIXED && !Number.isFinite(values[node]);
  const kinks: Node[] = [];
  for (let node = 0; node < graph.size; node++) {
    if (!isKink(graph, node)) continue;
    if (pressure[node] !== (graph.operator[node] === Binary.min ? UP : DOWN)) continue;
    // `max(e, -Infinity)` has no kink, and no row could state it.
    if (!graph.operands(node).some(isInfinite)) kinks.push(node);
  }
  return kinks;
}

/** The epigraph form: a variable for each kink, which rows hold beyond each of its pieces. */
export function hideKinks(
  reformulation: Reformulation,
  kinks: readonly Node[],
  roots: readonly Node[],
) {
  const { graph } = reformulation;
  const inner = innerKinks(graph, kinks, roots);
  for (const kink of kinks) {
    if (inner.has(kink)) continue;
    const isMin = graph.operator[kink] === Binary.min;
    const pieces = piecesOf(graph, kink, inner);
    const bound = pieces
      .filter((piece) => graph.isConstant(piece))
      .map((piece) => graph.constantOf(piece))
      .reduce((a, b) => (isMin ? Math.min(a, b) : Math.max(a, b)), isMin ? Infinity : -Infinity);
    reformulation.hide([kink], isMin ? -Infinity : bound, isMin ? bound : Infinity);
    for (const piece of pieces) {
      if (graph.isConstant(piece)) continue;
      const [larger, smaller] = isMin ? [piece, kink] : [kink, piece];
      reformulation.addRow(graph.binary(Binary.subtract, larger, smaller), Infinity);
    }
  }
}

/** Those that need no variable, because their one user is a `max` or `min` that takes their pieces. */
function innerKinks(graph: Graph, kinks: readonly Node[], roots: readonly Node[]): Set<Node> {
  const uses = new Int32Array(graph.size);
  for (const root of roots) uses[root]++;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (uses[node] === 0) continue;
    for (let k = graph.operandCount(node) - 1; k >= 0; k--) uses[graph.operand(node, k)]++;
  }
  const all = new Set(kinks);
  return new Set(
    kinks
      .filter((kink) => graph.operator[kink] !== Unary.abs)
      .flatMap((kink) => graph.operands(kink))
      .filter((operand) => all.has(operand) && uses[operand] === 1),
  );
}

function piecesOf(graph: Graph, kink: Node, inner: Set<Node>): Node[] {
  const pieces: Node[] = [];
  const pending = [kink];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    const [left, right] = graph.operands(node);
    if (node !== kink && !inner.has(node)) pieces.push(node);
    else if (graph.operator[node] === Unary.abs) pieces.push(left, graph.unary(Unary.negate, left));
    else pending.push(right, left);
  }
  return pieces;
}
