import { reals } from '@superbasic/sparse-la/internal';
import { NONLINEAR } from '../graph/graph.js';
import { Binary, Unary } from '../graph/operators.js';
import { OBJECTIVE } from '../graph/split.js';
import { Chain } from '../tape/chain.js';
import type { Tape } from '../tape/tape.js';
import { Congruence, MOST_ENTRIES } from './congruence.js';
import type { Curvature } from './curvature.js';

/** The second half of the work, if there are cuts: P'HP, where P is the leaves' gradients. */
interface Uncutting {
  readonly chain: Chain;
  /** H, the Hessian by leaves. */
  readonly weights: Float64Array;
  readonly product: Congruence;
}

/** The entries of the Hessian of the Lagrangian; or nothing, if they are too many. */
export function sparseHessian(curvature: Curvature): SparseHessian | undefined {
  const { gradients, tape } = curvature;
  const { rowCount, leafCount, rowOfCut } = gradients;
  const byLeaves = new Congruence(gradients, rowCount, leafCount, curvature);
  if (!byLeaves.complete) return undefined;
  if (rowOfCut.length === 0) return new SparseHessian(curvature, byLeaves, undefined);

  const rowOfLeaf = Array.from({ length: tape.variables }, (_, j) => j).concat(rowOfCut);
  const chain = new Chain(gradients, tape.variables, rowOfCut, rowOfLeaf, MOST_ENTRIES);
  if (!chain.complete) return undefined;
  const { count, rows, columns } = byLeaves;
  const weights = reals(count);
  const inner = { count, rows, columns, weights };
  const product = new Congruence(chain, leafCount, tape.variables, inner);
  if (!product.complete) return undefined;
  return new SparseHessian(curvature, byLeaves, { chain, weights, product });
}

export class SparseHessian {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** The objective's edges to quadratic terms, whose Hessian is kept until the parameters change. */
  private readonly quadraticEdges: number[];
  private readonly quadratic: Float64Array;
  readonly allQuadratic: boolean;
  private parameters: ArrayLike<number> | undefined = undefined;

  constructor(
    private readonly curvature: Curvature,
    private readonly byLeaves: Congruence,
    private readonly uncutting: Uncutting | undefined,
  ) {
    const { edgeStart, firstRoot, size } = curvature.tape;
    const { rows, columns } = uncutting?.product ?? byLeaves;
    this.rows = rows;
    this.columns = columns;
    this.quadraticEdges = findQuadraticEdges(curvature.tape);
    this.quadratic = reals(this.quadraticEdges.length > 0 ? rows.length : 0);
    this.allQuadratic = this.quadraticEdges.length === edgeStart[size] - edgeStart[firstRoot];
  }

  evaluate(
    x: Float64Array,
    parameters: ArrayLike<number>,
    objectiveWeight: number,
    rowWeights: Float64Array,
    values: Float64Array,
  ): void {
    const { curvature, quadratic, quadraticEdges } = this;
    const { tape, adjoint } = curvature;
    if (parameters !== this.parameters && quadratic.length > 0) {
      this.parameters = parameters;
      tape.moveTo(x, parameters);
      adjoint.fill(0);
      for (const edge of quadraticEdges) adjoint[tape.child[edge]] += tape.partial[edge];
      this.assemble(quadratic);
    }
    if (this.allQuadratic) {
      values.fill(0);
    } else {
      tape.moveTo(x, parameters);
      curvature.seed(objectiveWeight, rowWeights);
      if (quadratic.length > 0) this.seedOtherTerms(objectiveWeight);
      this.assemble(values);
    }
    addScaled(values, objectiveWeight, quadratic);
  }

  /** Moves the objective's seed down to its terms that are not quadratic. */
  private seedOtherTerms(objectiveWeight: number): void {
    const { quadraticEdges } = this;
    const { tape, adjoint } = this.curvature;
    const { edgeStart, child, partial, firstRoot } = tape;
    adjoint[firstRoot] = 0;
    let next = 0;
    for (let edge = edgeStart[firstRoot]; edge < edgeStart[firstRoot + 1]; edge++) {
      if (next < quadraticEdges.length && edge === quadraticEdges[next]) next++;
      else adjoint[child[edge]] += objectiveWeight * partial[edge];
    }
  }

  private assemble(values: Float64Array): void {
    const { uncutting } = this;
    this.curvature.weigh();
    this.byLeaves.multiply(uncutting?.weights ?? values);
    uncutting?.chain.update();
    uncutting?.product.multiply(values);
  }
}

function addScaled(to: Float64Array, scale: number, from: Float64Array): void {
  for (let p = 0; p < from.length; p++) to[p] += scale * from[p];
}

function findQuadraticEdges(tape: Tape): number[] {
  const { operator, edgeStart, child, degree, firstRoot } = tape;
  const edges: number[] = [];
  if (tape.rows[0] !== OBJECTIVE) return edges;
  for (let edge = edgeStart[firstRoot]; edge < edgeStart[firstRoot + 1]; edge++) {
    const slot = child[edge];
    let quadratic = operator[slot] === Unary.square || operator[slot] === Binary.multiply;
    for (let inner = edgeStart[slot]; quadratic && inner < edgeStart[slot + 1]; inner++) {
      quadratic = degree[child[inner]] !== NONLINEAR;
    }
    if (quadratic) edges.push(edge);
  }
  return edges;
}
