import { FIXED, type Graph, type Node } from '../graph/graph.js';
import { Binary, FIXED_BASE, FIXED_POWER, SCALE, SUM, Unary } from '../graph/operators.js';
import { NONE } from '../graph/split.js';

/** The model gains, or at least loses nothing, when a node is smaller; or when it is larger. As bits. */
export const DOWN = 1;
export const UP = 2;
const EITHER = DOWN | UP;

/** The objective and rows, with what is asked of them. */
export interface Goals {
  readonly objective: Node;
  readonly maximize: boolean;
  readonly rows: readonly Node[];
  readonly rowLower: readonly number[];
  readonly rowUpper: readonly number[];
}

/**
 * Which way the objective and the rows press on each node, by the rules of monotone composition.
 * A node that is only pressed down can be replaced by any upper bound on it. `values` need only hold
 * for the nodes without variables.
 */
export function pressures(graph: Graph, goals: Goals, values: Float64Array): Uint8Array {
  const pressure = new Uint8Array(graph.size);
  const isNonnegative = nonnegatives(graph, values);
  if (goals.objective !== NONE) pressure[goals.objective] = goals.maximize ? UP : DOWN;
  goals.rows.forEach((node, i) => {
    if (goals.rowUpper[i] < Infinity) pressure[node] |= DOWN;
    if (goals.rowLower[i] > (isNonnegative[node] ? 0 : -Infinity)) pressure[node] |= UP;
  });
  for (let node = graph.size - 1; node >= 0; node--) {
    const own = pressure[node];
    if (own === 0 || graph.degree[node] === FIXED) continue;
    for (let k = 0, count = graph.operandCount(node); k < count; k++) {
      const sign = slopeSign(graph, node, k, own, values, isNonnegative);
      if (sign === 0) continue;
      const passed = own === EITHER || Number.isNaN(sign) ? EITHER : sign > 0 ? own : EITHER - own;
      pressure[graph.operand(node, k)] |= passed;
    }
  }
  return pressure;
}

/** The sign of a node's slope by its operand k, wherever a bound may move that; NaN if it has none. */
function slopeSign(
  graph: Graph,
  node: Node,
  k: number,
  pressure: number,
  values: Float64Array,
  isNonnegative: Uint8Array,
): number {
  const { first, second, degree } = graph;
  const fixed = (operand: Node) => (degree[operand] === FIXED ? values[operand] : Number.NaN);
  // An upper bound on a nonnegative operand is nonnegative too, which a lower bound need not be.
  const staysNonnegative = pressure === DOWN && isNonnegative[first[node]] === 1;
  switch (graph.operator[node]) {
    case SUM:
    case Binary.add:
      return 1;
    // Pressed the other way, these go flat, and a bound left slack there would pass for an optimum.
    case Binary.max:
    case Unary.exp:
    case Unary.expm1:
      return pressure === DOWN ? 1 : Number.NaN;
    case FIXED_BASE:
      return pressure === DOWN ? Math.sign(Math.log(fixed(second[node]))) : Number.NaN;
    case Binary.min:
      return pressure === UP ? 1 : Number.NaN;
    case Binary.subtract:
      return k === 0 ? 1 : -1;
    case SCALE:
    case Binary.multiply:
      return Math.sign(fixed(graph.operand(node, 1 - k)));
    case Binary.divide:
      return k === 0 ? Math.sign(fixed(second[node])) : Number.NaN;
    case Binary.when:
      return k === 1 ? Math.abs(Math.sign(fixed(first[node]))) : Number.NaN;
    case Unary.sqrt:
    case Unary.log:
    case Unary.log10:
    case Unary.log1p:
      return pressure === UP || staysNonnegative ? 1 : Number.NaN;
    case Unary.abs:
      return staysNonnegative ? 1 : Number.NaN;
    case Unary.square:
    case FIXED_POWER:
    case Binary.power: {
      const power = graph.operator[node] === Unary.square ? 2 : fixed(second[node]);
      if (power > 1 && isKinkAtZero(graph, first[node], values)) return Number.NaN;
      return power > 0 && (staysNonnegative || (power <= 1 && pressure === UP)) ? 1 : Number.NaN;
    }
    default:
      return Number.NaN;
  }
}

/** A power above 1 of `abs(e)` or `max(e, 0)` is smooth as it stands. */
function isKinkAtZero(graph: Graph, node: Node, values: Float64Array): boolean {
  const { operator, first, second } = graph;
  if (operator[node] === Unary.abs) return true;
  const isHinge = (zero: Node, other: Node) =>
    graph.isConstant(zero) && values[zero] === 0 && operator[other] !== Binary.max;
  return (
    operator[node] === Binary.max &&
    (isHinge(first[node], second[node]) || isHinge(second[node], first[node]))
  );
}

/** The nodes that cannot be negative, even with bounds in place of the kinks under them. */
function nonnegatives(
  { operator, degree, first, second, terms, size }: Graph,
  values: Float64Array,
) {
  const is = new Uint8Array(size);
  for (let node = 0; node < size; node++) {
    if (degree[node] === FIXED) {
      is[node] = Number(values[node] >= 0);
      continue;
    }
    switch (operator[node]) {
      case Unary.abs:
      case Unary.square:
      case Unary.sqrt:
      case Unary.exp:
        is[node] = 1;
        break;
      case Binary.max:
        is[node] = is[first[node]] | is[second[node]];
        break;
      case SCALE:
      case Binary.add:
      case Binary.multiply:
      case Binary.divide:
        is[node] = is[first[node]] & is[second[node]];
        break;
      case FIXED_POWER:
      case Binary.power:
        is[node] = is[first[node]];
        break;
      case SUM:
        is[node] = 1;
        for (let k = 0; k < second[node]; k++) is[node] &= is[terms[first[node] + k]];
    }
  }
  return is;
}
