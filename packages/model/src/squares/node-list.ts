import type { JacobianValue, VectorFunction } from '@superbasic/fit/internal';
import type { Pattern, Triplets } from '@superbasic/sparse-la';
import { Functions, type ProblemData } from '../compile.js';
import type { Graph, Node } from '../graph/graph.js';
import { NONE } from '../graph/split.js';

/** A Jacobian with this share of its entries is given whole, for the more accurate dense factor. */
const DENSE = 0.25;

/** Some nodes of a graph, as a function from the variables to a list of values. */
export class NodeList {
  private readonly functions: Functions;

  constructor(
    graph: Graph,
    private readonly n: number,
    private readonly nodes: readonly Node[],
  ) {
    this.functions = new Functions(graph, n, NONE, nodes);
  }

  functionAt(start: ArrayLike<number>, parameters: readonly number[]): VectorFunction {
    const { n } = this;
    const m = this.nodes.length;
    const zeros = new Float64Array(m);
    const data = { start, parameters, rowLower: zeros, rowUpper: zeros };
    const { linear, pattern, rowLower, evaluate } = this.partsOf(data);
    const out = {
      objective: 0,
      gradient: new Float64Array(n),
      constraints: new Float64Array(m),
      jacobian: new Float64Array(pattern.rows.length),
    };
    const entries = {
      rows: Int32Array.from([...Array.from(pattern.rows), ...Array.from(linear.rows)]),
      columns: Int32Array.from([...Array.from(pattern.columns), ...Array.from(linear.columns)]),
      values: new Float64Array(pattern.rows.length + linear.rows.length),
    };
    entries.values.set(linear.values, pattern.rows.length);
    const dense =
      entries.values.length >= DENSE * m * n
        ? Array.from(zeros, () => new Array<number>(n))
        : undefined;

    const values = (x: Float64Array) => {
      evaluate?.(x, out, false);
      // A row's constant term has been moved to its bounds.
      const sums = out.constraints.map((value, i) => value - rowLower[i]);
      for (let k = 0; k < linear.rows.length; k++)
        sums[linear.rows[k]] += linear.values[k] * x[linear.columns[k]];
      return sums;
    };
    const jacobian = (x: Float64Array): JacobianValue => {
      evaluate?.(x, out, true);
      entries.values.set(out.jacobian);
      if (!dense) return entries;
      for (const row of dense) row.fill(0);
      for (let k = 0; k < entries.values.length; k++)
        dense[entries.rows[k]][entries.columns[k]] += entries.values[k];
      return dense;
    };
    return { name: 'the model', start, values, jacobian };
  }

  private partsOf(data: ProblemData) {
    const { linear, jacobian, rowLower, evaluate } = this.functions.problem(data, false);
    return {
      linear: linear as Triplets,
      pattern: jacobian as Pattern,
      rowLower: rowLower as Float64Array,
      evaluate,
    };
  }
}
