import { AFFINE, FIXED, type Graph, NONLINEAR, type Node } from '../graph/graph.js';
import { Binary, isLinear, isStep, SUM, VARIABLE } from '../graph/operators.js';
import { NONE } from '../graph/split.js';
import { firstOfEqualSums } from './equal-sums.js';
import type { Reformulation } from './reformulation.js';

/** A sum of fewer variables than this is left as it is. */
const LONG_SUM = 50;
/** A hidden variable must save this many entries of the derivatives, and have this many users. */
const LEAST_SAVING = 10_000;
const LEAST_USERS = 8;

/** Poses each set of equal sums as a variable, with a row that makes it equal to them. */
export function hideSums(reformulation: Reformulation, sums: readonly Node[][]): void {
  for (const nodes of sums) {
    const sum = reformulation.graph.duplicate(nodes[0]);
    reformulation.hide(nodes);
    reformulation.addRow(reformulation.graph.binary(Binary.subtract, nodes[0], sum), 0);
  }
}

/** The long linear sums that make derivatives dense, in sets of equal ones, inner before outer. */
export function sharedSums(
  graph: Graph,
  variables: number,
  objective: Node,
  rows: readonly Node[],
): Node[][] {
  if (variables < LONG_SUM) return [];
  const lengths = new Lengths(graph);
  let longest = 0;
  for (let node = 0; node < graph.size; node++) longest = Math.max(longest, lengths.bound(node));
  if (longest < LONG_SUM) return [];

  const firstOf = firstOfEqualSums(graph, (node) => lengths.of[node] >= LONG_SUM);
  const { parents, users, isCurved } = countUsers(graph, objective, rows, firstOf);
  const sums = new Map<Node, Node[]>();
  const choose = (pays: (node: Node, length: number) => boolean) => {
    for (let node = 0; node < graph.size; node++) {
      if (lengths.of[node] < LONG_SUM) continue;
      const equal = sums.get(firstOf.get(node) ?? NONE);
      const length = lengths.bound(node);
      if (equal) equal.push(node);
      else if (pays(node, length) && pays(node, lengths.count(node))) sums.set(node, [node]);
      else continue;
      lengths.hide(node);
    }
  };
  choose(
    (node, length) =>
      length >= LONG_SUM &&
      parents[node] > 1 &&
      users[node] >= LEAST_USERS &&
      length * users[node] >= LEAST_SAVING,
  );
  // Many sums that share their variables, as a dense fit has, also share one block of the Hessian.
  let curvedTerms = 0;
  for (let node = 0; node < graph.size; node++) {
    if (isCurved[node] && lengths.of[node] >= LONG_SUM) curvedTerms += lengths.of[node];
  }
  const leastBlock = Math.max(LEAST_SAVING, LEAST_USERS * curvedTerms);
  if (curvedTerms > 0) choose((node, length) => isCurved[node] > 0 && length ** 2 >= leastBlock);
  return [...sums.values()].sort(([a], [b]) => a - b);
}

/** For each node, counts what depends on it. Equal sums are counted as the first of them. */
function countUsers(
  graph: Graph,
  objective: Node,
  rows: readonly Node[],
  firstOf: Map<Node, Node>,
) {
  const { operator, degree, size } = graph;
  /** The nodes and rows that have it as an operand. */
  const parents = new Int32Array(size);
  /** The rows and nonlinear terms that hold it, through any linear nodes. */
  const users = new Float64Array(size);
  /** Whether it is the operand of a nonlinear function. */
  const isCurved = new Uint8Array(size);
  const use = (operand: Node, count: number, curved: boolean) => {
    const node = operator[operand] === SUM ? (firstOf.get(operand) ?? operand) : operand;
    parents[node]++;
    users[node] += count;
    if (curved) isCurved[node] = 1;
  };
  if (objective !== NONE) use(objective, 1, false);
  for (const row of rows) use(row, 1, false);
  for (let node = size - 1; node >= 0; node--) {
    const code = operator[node];
    // A branch may be undefined unless it is taken, and a step has no derivatives.
    if (users[node] === 0 || code === Binary.when || isStep(code)) continue;
    const curved = degree[node] === NONLINEAR && !isLinearInOperands(graph, node);
    for (let k = 0, count = graph.operandCount(node); k < count; k++) {
      use(graph.operand(node, k), curved ? 1 : users[node], curved);
    }
  }
  return { parents, users, isCurved };
}

function isLinearInOperands({ operator, degree, first, second }: Graph, node: Node): boolean {
  const code = operator[node];
  if (code !== Binary.multiply && code !== Binary.divide) return isLinear(code);
  return (
    degree[second[node]] === FIXED || (code === Binary.multiply && degree[first[node]] === FIXED)
  );
}

/** The numbers of variables in affine nodes, which are visited in order. */
class Lengths {
  readonly of: Float64Array;
  private readonly hidden = new Set<Node>();
  /** The count that last met each node. */
  private seen: Int32Array | undefined = undefined;
  private counts = 0;
  /** Keeps the counting within a few passes over the graph. */
  private budget: number;

  constructor(private readonly graph: Graph) {
    this.of = new Float64Array(graph.size);
    this.budget = 4 * (graph.size + graph.terms.length);
  }

  /** An upper bound, in which a variable counts as often as it appears. */
  bound(node: Node): number {
    const { graph, of } = this;
    if (graph.degree[node] !== AFFINE) return 0;
    let length = graph.operator[node] === VARIABLE ? 1 : 0;
    for (let k = 0, count = graph.operandCount(node); k < count; k++) {
      length += of[graph.operand(node, k)];
    }
    of[node] = length;
    return length;
  }

  /** The exact number, or 0 once the budget is spent. */
  count(root: Node): number {
    const { graph } = this;
    this.seen ??= new Int32Array(graph.size);
    const { seen } = this;
    const stamp = ++this.counts;
    const pending = [root];
    let length = 0;
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (--this.budget < 0) return 0;
      if (seen[node] === stamp) continue;
      seen[node] = stamp;
      if (graph.operator[node] === VARIABLE || this.hidden.has(node)) length++;
      else if (graph.degree[node] === AFFINE) {
        for (let k = graph.operandCount(node) - 1; k >= 0; k--)
          pending.push(graph.operand(node, k));
      }
    }
    this.of[root] = length;
    return length;
  }

  hide(node: Node): void {
    this.of[node] = 1;
    this.hidden.add(node);
  }
}
