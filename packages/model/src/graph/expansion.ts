import type { Graph, Node } from './graph.js';
import { Binary, CONSTANT, isLinear, SCALE, SUM } from './operators.js';

/**
 * Multiplies out sums and scalings: a node becomes `constant` + sum_k scales[k] * nodes[k].
 *
 * Opening a shared node once for each use could take exponential time, so such nodes are opened
 * only while `budget` lasts, and are terms after that.
 */
export class Expansion {
  count = 0;
  constant = 0;
  readonly nodes: Node[] = [];
  readonly scales: number[] = [];
  private readonly pendingNodes: Node[] = [];
  private readonly pendingScales: number[] = [];

  constructor(
    private readonly graph: Graph,
    /** Above 1 for a shared node. A node that has been opened is marked as one. */
    private readonly uses: Uint8Array,
    private budget: number,
  ) {}

  expand(root: Node): void {
    const { graph, uses, nodes, scales, pendingNodes, pendingScales } = this;
    const { operator, first, second, terms, constants } = graph;
    let count = 0;
    let constant = 0;
    let pending = 0;
    let node = root;
    let scale = 1;
    for (;;) {
      const code = operator[node];
      if (code === CONSTANT) {
        constant += scale * constants[first[node]];
      } else if (!isLinear(code) || (uses[node] > 1 && !this.spend(node))) {
        nodes[count] = node;
        scales[count++] = scale;
      } else {
        uses[node] = 2;
        const left = first[node];
        const right = second[node];
        if (code === SCALE) {
          scale *= constants[first[right]];
        } else if (code === SUM) {
          for (let k = left + right - 1; k > left; k--) {
            pendingNodes[pending] = terms[k];
            pendingScales[pending++] = scale;
          }
        } else {
          pendingNodes[pending] = right;
          pendingScales[pending++] = code === Binary.add ? scale : -scale;
        }
        node = code === SUM ? terms[left] : left;
        continue;
      }
      if (pending === 0) break;
      node = pendingNodes[--pending];
      scale = pendingScales[pending];
    }
    this.count = count;
    this.constant = constant;
  }

  private spend(node: Node): boolean {
    const cost = this.graph.operator[node] === SUM ? this.graph.second[node] : 2;
    if (cost > this.budget) return false;
    this.budget -= cost;
    return true;
  }
}
