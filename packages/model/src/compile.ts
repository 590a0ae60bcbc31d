import { Analyses, reals } from '@superbasic/sparse-la/internal';
import type { Problem } from '@superbasic/sqp';
import { AffinePart } from './affine-part.js';
import type { Graph, Node } from './graph/graph.js';
import { split } from './graph/split.js';
import { NonlinearPart } from './nonlinear-part.js';
import { record } from './tape/record.js';

/** All of a `Problem` but its nonlinear functions. Zeros in `linear` are dropped. */
export interface ProblemData
  extends Omit<Problem, 'objectiveVariables' | 'jacobian' | 'evaluate' | 'hessian'> {
  readonly rowLower: ArrayLike<number>;
  readonly rowUpper: ArrayLike<number>;
  /** The values of the graph's parameters. The array must not change afterwards. */
  readonly parameters?: ArrayLike<number>;
}

/**
 * A `Problem` whose functions are nodes of a graph, or `NONE`. The objective is constant + cost'x +
 * the node `objective`, and row i is (linear x)_i + the node `rows[i]`.
 */
export interface Statement extends ProblemData {
  readonly objective: Node;
  readonly rows: ArrayLike<Node>;
}

/** A `Problem` with exact derivatives. It has no `hessian` if that has over ten million entries. */
export interface CompiledProblem extends Problem {
  /**
   * Writes into `product` the Hessian of objectiveWeight * f + sum_i rowWeights[i] * c_i, times
   * `vector`. It costs a few gradients, however dense the Hessian is.
   */
  multiplyHessian(
    x: Float64Array,
    objectiveWeight: number,
    rowWeights: ArrayLike<number>,
    vector: ArrayLike<number>,
    product: Float64Array,
  ): void;
}

/**
 * Gives the problem exact sparse derivatives. Linear terms move to `cost` and `linear`, and a row's
 * constant term to its bounds. With `hessian` false, nothing is spent on second derivatives.
 */
export function compile(graph: Graph, statement: Statement, hessian = true): CompiledProblem {
  const { start, objective, rows } = statement;
  return new Functions(graph, start.length, objective, rows).problem(statement, hessian);
}

/** An objective and rows, analysed once for any number of problems that differ in their data. */
export class Functions {
  private readonly analyses = new Analyses();
  private readonly affine: AffinePart;
  private readonly nonlinear: NonlinearPart;
  private readonly isLinear: boolean;

  constructor(graph: Graph, variables: number, objective: Node, rows: ArrayLike<Node>) {
    const parts = split(graph, objective, rows);
    this.affine = new AffinePart(graph, variables, parts);
    this.nonlinear = new NonlinearPart(record(graph, variables, parts.nonlinear));
    this.isLinear = parts.nonlinear.rows.length === 0;
  }

  problem(data: ProblemData, hessian: boolean): CompiledProblem {
    const { nonlinear, isLinear } = this;
    const parameters = data.parameters ?? [];
    const { constants, cost, linear } = this.affine.coefficients(parameters, data);
    const problem = {
      start: data.start,
      lower: data.lower,
      upper: data.upper,
      rowLower: this.lessConstants(data.rowLower, constants),
      rowUpper: this.lessConstants(data.rowUpper, constants),
      maximize: data.maximize,
      constant: (data.constant ?? 0) + constants[0],
      cost,
      linear,
      objectiveVariables: nonlinear.objectiveVariables,
      jacobian: nonlinear.pattern,
      evaluate: isLinear
        ? undefined
        : (x, out, derivatives) => nonlinear.evaluate(x, parameters, out, derivatives),
      hessian: hessian && !isLinear ? nonlinear.hessian(parameters) : undefined,
      multiplyHessian: (x, objectiveWeight, rowWeights, vector, product) =>
        nonlinear.multiplyHessian(x, parameters, objectiveWeight, rowWeights, vector, product),
      // Tells the solver that the functions may be tried anywhere within the bounds.
      isFormula: true,
      analyses: this.analyses,
      startMultipliers: data.startMultipliers,
      variableNames: data.variableNames,
      rowNames: data.rowNames,
    } satisfies CompiledProblem & { isFormula: true; analyses: Analyses };
    return problem;
  }

  private lessConstants(bounds: ArrayLike<number>, constants: Float64Array): Float64Array {
    const shifted = reals(bounds.length);
    for (let row = 0; row < bounds.length; row++) shifted[row] = bounds[row] - constants[row + 1];
    return shifted;
  }
}
