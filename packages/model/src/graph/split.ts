import { bytes, reals } from '@superbasic/sparse-la/internal';
import { Expansion } from './expansion.js';
import { type Graph, NONLINEAR, type Node } from './graph.js';
import { VARIABLE } from './operators.js';

/** In place of a node: the function is zero. */
export const NONE = -1;
/** In place of a row's index. */
export const OBJECTIVE = -1;

/** Terms `scales[k] * items[k]` of the functions `rows[k]`, in order of row. */
export class Terms {
  readonly rows: number[] = [];
  readonly items: number[] = [];
  readonly scales: number[] = [];

  add(row: number, item: number, scale: number): void {
    this.rows.push(row);
    this.items.push(item);
    this.scales.push(scale);
  }
}

/** The objective and the rows, each as a sum of four parts. */
export interface Parts {
  /** The objective's, and then each row's. */
  readonly constants: Float64Array;
  /** The items are variables. */
  readonly linear: Terms;
  /** Nodes that are affine in the variables, but are shared or have parameters in them. */
  readonly affine: Terms;
  readonly nonlinear: Terms;
}

export function split(graph: Graph, objective: Node, rows: ArrayLike<Node>): Parts {
  const constants = reals(rows.length + 1);
  const linear = new Terms();
  const affine = new Terms();
  const nonlinear = new Terms();
  const expansion = new Expansion(graph, bytes(graph.size), graph.size + 1000);
  const { nodes, scales } = expansion;
  const { operator, first, degree } = graph;
  for (let row = OBJECTIVE; row < rows.length; row++) {
    const root = row === OBJECTIVE ? objective : rows[row];
    if (root === NONE) continue;
    expansion.expand(root);
    constants[row + 1] = expansion.constant;
    for (let k = 0; k < expansion.count; k++) {
      const node = nodes[k];
      if (operator[node] === VARIABLE) linear.add(row, first[node], scales[k]);
      else (degree[node] === NONLINEAR ? nonlinear : affine).add(row, node, scales[k]);
    }
  }
  return { constants, linear, affine, nonlinear };
}
