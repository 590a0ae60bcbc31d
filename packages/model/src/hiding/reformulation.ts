import type { Graph, Node } from '../graph/graph.js';

export interface HiddenVariable {
  /** What it stands for in the user's graph. */
  readonly node: Node;
  readonly lower: number;
  readonly upper: number;
}

/** 0 <= body <= upper, where the body is the difference of two nodes. */
export interface HiddenRow {
  readonly body: Node;
  readonly upper: number;
}

/**
 * A model restated with variables and rows that follow the user's, and that the user never sees.
 * It works on a copy of the graph, in which the user's nodes keep their numbers.
 */
export class Reformulation {
  readonly graph: Graph;
  readonly variables: HiddenVariable[] = [];
  readonly rows: HiddenRow[] = [];

  constructor(
    readonly userGraph: Graph,
    readonly userVariables: number,
  ) {
    this.graph = userGraph.copy();
  }

  /** Puts one hidden variable in place of some equal nodes, which then are that variable. */
  hide(nodes: readonly Node[], lower = -Infinity, upper = Infinity): void {
    const index = this.userVariables + this.variables.length;
    for (const node of nodes) this.graph.makeVariable(node, index);
    this.variables.push({ node: nodes[0], lower, upper });
  }

  addRow(body: Node, upper: number): void {
    this.rows.push({ body, upper });
  }
}
