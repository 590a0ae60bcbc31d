import type { Pattern } from '@superbasic/sparse-la';
import { integers } from '@superbasic/sparse-la/internal';
import type { Evaluation, LagrangianHessian } from '@superbasic/sqp';
import { OBJECTIVE } from './graph/split.js';
import { Curvature } from './hessian/curvature.js';
import { HessianProduct } from './hessian/hessian-product.js';
import { type SparseHessian, sparseHessian } from './hessian/sparse-hessian.js';
import { Jacobian } from './tape/jacobian.js';
import type { Tape } from './tape/tape.js';

/** The f and c of a `Problem`. Second derivatives are set up when they are first asked for. */
export class NonlinearPart {
  readonly objectiveVariables: Int32Array;
  readonly pattern: Pattern;
  private readonly jacobian: Jacobian;
  private readonly rowEntries: Float64Array;
  private curvature: Curvature | undefined = undefined;
  private product: HessianProduct | undefined = undefined;
  private entries: SparseHessian | 'too dense' | undefined = undefined;

  constructor(private readonly tape: Tape) {
    this.jacobian = new Jacobian(tape);
    const { start, leaf, value } = this.jacobian.rows;
    const firstRow = tape.rows[0] === OBJECTIVE ? 1 : 0;
    const offset = start[firstRow];
    const end = start[tape.rows.length];
    const rows = integers(end - offset);
    for (let k = firstRow; k < tape.rows.length; k++) {
      for (let p = start[k]; p < start[k + 1]; p++) rows[p - offset] = tape.rows[k];
    }
    this.objectiveVariables = leaf.subarray(0, offset);
    this.rowEntries = value.subarray(offset);
    this.pattern = { rows, columns: leaf.subarray(offset, end) };
  }

  evaluate(x: Float64Array, parameters: ArrayLike<number>, out: Evaluation, derivatives: boolean) {
    const { tape, objectiveVariables } = this;
    const { rows, value, firstRoot } = tape;
    const { constraints, gradient, jacobian } = out;
    tape.moveTo(x, parameters);
    out.objective = 0;
    for (let k = 0; k < rows.length; k++) {
      if (rows[k] === OBJECTIVE) out.objective = value[firstRoot];
      else constraints[rows[k]] = value[firstRoot + k];
    }
    if (!derivatives) return;
    this.jacobian.update();
    const entries = this.jacobian.rows.value;
    gradient.fill(0);
    for (let p = 0; p < objectiveVariables.length; p++)
      gradient[objectiveVariables[p]] = entries[p];
    jacobian.set(this.rowEntries);
  }

  hessian(parameters: ArrayLike<number>): LagrangianHessian | undefined {
    this.entries ??= sparseHessian(this.needCurvature()) ?? 'too dense';
    const { entries } = this;
    if (entries === 'too dense') return undefined;
    return {
      rows: entries.rows,
      columns: entries.columns,
      constant: entries.allQuadratic,
      evaluate: (x, objectiveWeight, rowWeights, values) =>
        entries.evaluate(x, parameters, objectiveWeight, rowWeights, values),
    };
  }

  multiplyHessian(
    x: Float64Array,
    parameters: ArrayLike<number>,
    objectiveWeight: number,
    rowWeights: ArrayLike<number>,
    vector: ArrayLike<number>,
    product: Float64Array,
  ): void {
    const curvature = this.needCurvature();
    this.product ??= new HessianProduct(curvature);
    this.tape.moveTo(x, parameters);
    curvature.seed(objectiveWeight, rowWeights);
    curvature.weigh();
    this.product.multiply(vector, product);
  }

  private needCurvature(): Curvature {
    this.curvature ??= new Curvature(this.tape);
    return this.curvature;
  }
}
