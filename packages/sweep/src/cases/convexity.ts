import type { Model } from '@superbasic/model';
import { posedProblem } from '@superbasic/model/internal';
import { factorLdl, fromTriplets } from '@superbasic/sparse-la';
import type { LagrangianHessian, Problem } from '@superbasic/sqp';

/** Tells whether a model, with its parameters as they are, is a linear or convex quadratic program. */
export class Convexity {
  /** Most sweeps leave the Hessian alone, and then one factorisation serves. */
  private last: { hessian: LagrangianHessian; values: Float64Array; holds: boolean } | undefined;

  constructor(private readonly model: Model) {}

  holds(): boolean {
    const problem = posedProblem(this.model, 'auto');
    const { evaluate, hessian, jacobian } = problem;
    if (!evaluate) return true;
    const hasLinearRows = typeof jacobian === 'object' && jacobian.rows.length === 0;
    if (!hasLinearRows || !hessian?.constant) return false;
    const values = curvatureOf(problem, hessian);
    const { last } = this;
    if (last?.hessian.rows === hessian.rows && values.every((value, p) => value === last.values[p]))
      return last.holds;
    const holds = isSemidefinite(problem.start.length, hessian, values);
    this.last = { hessian, values, holds };
    return holds;
  }
}

function curvatureOf({ start, rowLower, maximize }: Problem, hessian: LagrangianHessian) {
  const values = new Float64Array(hessian.rows.length);
  const rowWeights = new Float64Array(rowLower?.length ?? 0);
  hessian.evaluate(new Float64Array(start.length), maximize ? -1 : 1, rowWeights, values);
  return values;
}

function isSemidefinite(n: number, pattern: LagrangianHessian, values: Float64Array): boolean {
  if (!values.every(Number.isFinite)) return false;
  const rows = Array.from(pattern.rows, (row, p) => Math.max(row, pattern.columns[p]));
  const columns = Array.from(pattern.rows, (row, p) => Math.min(row, pattern.columns[p]));
  return factorLdl(fromTriplets(n, n, { rows, columns, values })).inertia.negative === 0;
}
