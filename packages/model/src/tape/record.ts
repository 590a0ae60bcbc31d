import { bytes, integers } from '@superbasic/sparse-la/internal';
import { Expansion } from '../graph/expansion.js';
import { AFFINE, type Graph, NONLINEAR, type Node } from '../graph/graph.js';
import {
  Binary,
  FIRST_BINARY,
  FIXED_BASE,
  FIXED_POWER,
  isLinear,
  PARAMETER,
  SUM,
  Unary,
  VARIABLE,
} from '../graph/operators.js';
import type { Terms } from '../graph/split.js';
import { Tape } from './tape.js';

/** A tape with a root for each row that has terms. */
export function record(graph: Graph, variables: number, terms: Terms): Tape {
  const recorder = new Recorder(graph, variables, terms);
  recorder.recordSteps();
  recorder.recordRoots(terms);
  return recorder.tape;
}

class Recorder {
  readonly tape: Tape;
  /** For each node 0, 1, or 2 for more. */
  private readonly uses: Uint8Array;
  private readonly slotOf: Int32Array;
  private readonly expansion: Expansion;
  private edges = 0;
  /** The constant that `operandSlot` has left to its caller. */
  private factor = 1;

  constructor(
    private readonly graph: Graph,
    variables: number,
    terms: Terms,
  ) {
    this.uses = bytes(graph.size);
    this.slotOf = integers(graph.size);
    this.expansion = new Expansion(graph, this.uses, 0);
    const { steps, edges } = countUses(graph, terms.items, this.uses);
    this.tape = new Tape(variables, variables + steps, edges);
    this.tape.degree.fill(AFFINE, 0, variables);
  }

  /** A linear node that is used once gets no step: it is folded into the step that uses it. */
  recordSteps(): void {
    const { uses, slotOf, tape } = this;
    const { operator, first, degree } = this.graph;
    for (let node = 0; node < uses.length; node++) {
      if (uses[node] === 0) continue;
      const code = operator[node];
      if (isLinear(code)) {
        if (uses[node] === 1) continue;
        uses[node] = 1;
        this.expansion.expand(node);
        slotOf[node] = this.addUnary(SUM, node);
      } else if (code >= FIRST_BINARY) {
        slotOf[node] = this.addBinary(code, node);
      } else if (code > SUM) {
        this.expansion.expand(first[node]);
        slotOf[node] = this.addUnary(code, node);
      } else if (code === VARIABLE) {
        slotOf[node] = first[node];
      } else if (code === PARAMETER) {
        slotOf[node] = this.endStep(SUM, degree[node]);
        tape.parameterSlots.push(slotOf[node], first[node]);
      }
    }
  }

  recordRoots({ rows, items, scales }: Terms): void {
    const { tape, expansion } = this;
    for (let k = 0; k < rows.length; k++) {
      expansion.expand(items[k]);
      tape.constant[tape.size] += scales[k] * expansion.constant;
      const from = this.edges;
      this.addEdges();
      for (let edge = from; edge < this.edges; edge++) tape.partial[edge] *= scales[k];
      if (k + 1 < rows.length && rows[k + 1] === rows[k]) continue;
      this.endStep(SUM, NONLINEAR);
      tape.rows.push(rows[k]);
    }
  }

  /** The operator, applied to the latest expansion. */
  private addUnary(code: number, node: Node): number {
    const { tape, graph } = this;
    const slot = tape.size;
    tape.constant[slot] = this.expansion.constant;
    if (code === Unary.square) tape.curvature[slot] = 2;
    if (code === FIXED_POWER || code === FIXED_BASE) {
      tape.argument[slot] = graph.constantOf(graph.second[node]);
    }
    this.addEdges();
    return this.endStep(code, graph.degree[node]);
  }

  private addBinary(code: number, node: Node): number {
    const { tape, graph } = this;
    const scalable = code === Binary.multiply || code === Binary.divide;
    const left = this.operandSlot(graph.first[node], scalable);
    const leftFactor = this.factor;
    const right = this.operandSlot(graph.second[node], scalable);
    tape.child[this.edges++] = left;
    tape.child[this.edges++] = right;
    const slot = this.endStep(code, graph.degree[node]);
    const factor = code === Binary.divide ? leftFactor / this.factor : leftFactor * this.factor;
    tape.constant[slot] = tape.slope[slot] = factor;
    return slot;
  }

  private operandSlot(node: Node, scalable: boolean): number {
    const { expansion } = this;
    expansion.expand(node);
    const isMultiple = expansion.count === 1 && expansion.constant === 0;
    if (isMultiple && (scalable || expansion.scales[0] === 1)) {
      this.factor = expansion.scales[0];
      return this.slotOf[expansion.nodes[0]];
    }
    this.factor = 1;
    return this.addUnary(SUM, node);
  }

  private addEdges(): void {
    const { count, nodes, scales } = this.expansion;
    const { child, partial } = this.tape;
    for (let k = 0; k < count; k++) {
      child[this.edges] = this.slotOf[nodes[k]];
      partial[this.edges++] = scales[k];
    }
  }

  private endStep(code: number, degree: number): number {
    const { tape } = this;
    const slot = tape.size++;
    tape.operator[slot] = code;
    tape.degree[slot] = degree;
    tape.slope[slot] = 1;
    tape.edgeStart[slot + 1] = this.edges;
    return slot;
  }
}

/** Fills `uses` from the roots down, and returns upper bounds on the tape's size. */
function countUses(graph: Graph, roots: readonly Node[], uses: Uint8Array) {
  const { operator, first, second, terms } = graph;
  let steps = roots.length;
  let edges = roots.length;
  for (let k = 0; k < roots.length; k++) use(uses, roots[k]);
  for (let node = graph.size - 1; node >= 0; node--) {
    const code = operator[node];
    if (uses[node] === 0 || code < PARAMETER) continue;
    const linear = isLinear(code);
    if (!linear || uses[node] > 1) steps++;
    if (code === SUM) {
      for (let k = 0; k < second[node]; k++) use(uses, terms[first[node] + k]);
      edges += second[node];
    } else if (code >= FIRST_BINARY) {
      use(uses, first[node]);
      use(uses, second[node]);
      // Each operand may need a sum of its own.
      if (!linear) steps += 2;
      edges += linear ? 2 : 4;
    } else if (code !== PARAMETER) {
      use(uses, first[node]);
      edges++;
    }
  }
  return { steps, edges };
}

function use(uses: Uint8Array, node: Node): void {
  uses[node] = uses[node] === 0 ? 1 : 2;
}
