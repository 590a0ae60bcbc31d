import type { HessianOperator, HessianParts } from '@superbasic/qp/internal';
import type { Pattern } from '@superbasic/sparse-la';
import { checkPattern, fromPattern, integers, reals } from '@superbasic/sparse-la/internal';
import type { Request, Steps } from '../requests.js';
import type { Oracle } from './oracle.js';
import type { Point } from './point.js';
import type { Scaling } from './scaling.js';
import type { LagrangianHessian } from './statement.js';
import type { Structure } from './structure.js';

/** The caller's second derivatives, as the lower triangle of a sparse matrix. */
export class SecondDerivatives implements HessianOperator {
  readonly parts: HessianParts;
  private readonly places: Int32Array;
  private readonly given: Float64Array;
  private readonly rowWeights: Float64Array;

  constructor(
    private readonly structure: Structure,
    private readonly scaling: Scaling,
    private readonly oracle: Oracle,
    private readonly source: LagrangianHessian<unknown>,
  ) {
    const { n, m } = structure;
    const pattern: Pattern = source;
    checkPattern('hessian', pattern, n, n);
    const count = pattern.rows.length;
    const rows = integers(count);
    const columns = integers(count);
    for (let k = 0; k < count; k++) {
      rows[k] = Math.max(pattern.rows[k], pattern.columns[k]);
      columns[k] = Math.min(pattern.rows[k], pattern.columns[k]);
    }
    const { matrix, places } = fromPattern(n, n, { rows, columns });
    this.parts = { sparse: matrix, rank: 0, vectors: [], weights: [] };
    this.places = places;
    this.given = new Float64Array(count);
    this.rowWeights = new Float64Array(m);
  }

  /** Takes the Hessian of weight * f - pi'c, in the scaled variables. */
  *evaluate(point: Point, multipliers: Float64Array, weight = 1): Steps<void> {
    const { structure, scaling, oracle } = this;
    const { n, m, sign } = structure;
    const { factors } = scaling;
    const { given, places, rowWeights } = this;
    for (let i = 0; i < m; i++) rowWeights[i] = -multipliers[i] * factors[n + i];
    given.fill(0);
    const request: Request = {
      kind: 'hessian',
      source: this.source,
      x: point.x,
      objectiveWeight: weight * sign,
      rowWeights,
      values: given,
    };
    oracle.heed(oracle.answer?.(request) ?? (yield request));

    const { columnStart, rowIndex, values } = this.parts.sparse;
    values.fill(0);
    // Where curvature is undefined but the slope is not, as for x^1.5 at 0, the search copes.
    for (let k = 0; k < given.length; k++)
      if (Number.isFinite(given[k])) values[places[k]] += given[k];
    for (let j = 0; j < n && scaling.scalesVariables; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
        values[p] /= factors[rowIndex[p]] * factors[j];
    }
  }

  multiply(x: Float64Array, product: Float64Array): void {
    const { columns, columnStart, rowIndex, values } = this.parts.sparse;
    // The columns of Z are often sparse, and the triangle past x's last nonzero adds nothing.
    let last = -1;
    for (let j = 0; j < columns; j++) {
      product[j] = 0;
      if (x[j] !== 0) last = j;
    }
    for (let j = 0; j <= last; j++) {
      const xj = x[j];
      const end = columnStart[j + 1];
      let sum = 0;
      if (xj === 0) {
        for (let p = columnStart[j]; p < end && rowIndex[p] <= last; p++)
          sum += values[p] * x[rowIndex[p]];
      } else {
        for (let p = columnStart[j]; p < end; p++) {
          const i = rowIndex[p];
          sum += values[p] * x[i];
          if (i !== j) product[i] += values[p] * xj;
        }
      }
      product[j] += sum;
    }
  }

  /** In the caller's units. */
  diagonal(): Float64Array {
    const { columns, columnStart, rowIndex, values } = this.parts.sparse;
    const diagonal = reals(columns);
    for (let j = 0; j < columns; j++) {
      const p = columnStart[j];
      if (p < columnStart[j + 1] && rowIndex[p] === j)
        diagonal[j] = values[p] * this.scaling.factors[j] ** 2;
    }
    return diagonal;
  }
}
