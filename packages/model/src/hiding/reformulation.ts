import type { Graph, Node } from '../graph/graph.js';

export interface HiddenRow {
  readonly body: Node;
  readonly lower: number;
  readonly upper: number;
}

/**
 * A model restated with variables and rows that follow the user's, and that the user never sees.
 * It works on a copy of the graph, in which the user's nodes keep their numbers.
 */
export class Reformulation {
  readonly graph: Graph;
  /** What each hidden variable stands for, in terms of the user's variables and earlier ones. */
  readonly variables: Node[] = [];
  readonly rows: HiddenRow[] = [];

  constructor(
    graph: Graph,
    readonly userVariables: number,
  ) {
    this.graph = graph.copy();
  }

  /**
   * Puts one hidden variable in place of some equal nodes, which then are that variable. Returns a
   * node for what they were, to be tied to it by rows. Inner nodes must go before outer ones.
   */
  hide(nodes: readonly Node[]): Node {
    const value = this.graph.duplicate(nodes[0]);
    const index = this.userVariables + this.variables.length;
    for (const node of nodes) this.graph.makeVariable(node, index);
    this.variables.push(value);
    return value;
  }

  addRow(lower: number, body: Node, upper: number): void {
    this.rows.push({ lower, body, upper });
  }
}
