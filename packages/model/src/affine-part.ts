import type { Triplets } from '@superbasic/sparse-la';
import { integers, reals } from '@superbasic/sparse-la/internal';
import type { Problem } from '@superbasic/sqp';
import type { Graph } from './graph/graph.js';
import { OBJECTIVE, type Parts } from './graph/split.js';
import { Jacobian } from './tape/jacobian.js';
import { record } from './tape/record.js';

export interface Coefficients {
  /** The objective's, and then each row's. */
  readonly constants: Float64Array;
  readonly cost: Float64Array;
  readonly linear: Triplets;
}

/** The constants and linear terms of a `Problem`, which may depend on parameters. */
export class AffinePart {
  /** The terms that are not plain: their coefficients are their values and gradients at zero. */
  private readonly derived: Jacobian | undefined;

  constructor(
    graph: Graph,
    private readonly variables: number,
    private readonly parts: Parts,
  ) {
    this.derived =
      parts.affine.rows.length > 0
        ? new Jacobian(record(graph, variables, parts.affine))
        : undefined;
  }

  /** New arrays, which include the terms of `given`. */
  coefficients(parameters: ArrayLike<number>, given: Pick<Problem, 'cost' | 'linear'>) {
    const { parts, derived, variables } = this;
    const most =
      parts.linear.rows.length +
      (given.linear?.rows.length ?? 0) +
      (derived?.rows.value.length ?? 0);
    const sum = new CoefficientSum(parts.constants, variables, most);
    if (given.cost) sum.cost.set(given.cost);
    if (given.linear) sum.addAll(given.linear.rows, given.linear.columns, given.linear.values);
    sum.addAll(parts.linear.rows, parts.linear.items, parts.linear.scales);
    if (derived) {
      const { tape, rows } = derived;
      tape.moveTo(reals(variables), parameters);
      derived.update();
      tape.rows.forEach((row, k) => {
        sum.constants[row + 1] += tape.value[tape.firstRoot + k];
        for (let p = rows.start[k]; p < rows.start[k + 1]; p++) {
          sum.add(row, rows.leaf[p], rows.value[p]);
        }
      });
    }
    return sum.finish();
  }
}

class CoefficientSum {
  readonly constants: Float64Array;
  readonly cost: Float64Array;
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly values: Float64Array;
  private count = 0;

  constructor(constants: Float64Array, variables: number, most: number) {
    this.constants = reals(constants.length);
    this.constants.set(constants);
    this.cost = reals(variables);
    this.rows = integers(most);
    this.columns = integers(most);
    this.values = reals(most);
  }

  add(row: number, column: number, value: number): void {
    if (row === OBJECTIVE) {
      this.cost[column] += value;
    } else if (value !== 0) {
      this.rows[this.count] = row;
      this.columns[this.count] = column;
      this.values[this.count++] = value;
    }
  }

  addAll(rows: ArrayLike<number>, columns: ArrayLike<number>, values: ArrayLike<number>): void {
    for (let k = 0; k < rows.length; k++) this.add(rows[k], columns[k], values[k]);
  }

  finish(): Coefficients {
    const { constants, cost, count } = this;
    const linear = {
      rows: this.rows.subarray(0, count),
      columns: this.columns.subarray(0, count),
      values: this.values.subarray(0, count),
    };
    return { constants, cost, linear };
  }
}
