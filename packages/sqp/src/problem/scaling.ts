import { equilibrate } from '@superbasic/qp/internal';
import { copyOf, reals, withValues } from '@superbasic/sparse-la/internal';
import type { Settings } from '../options.js';
import { clamp } from '../vectors.js';
import type { Point } from './point.js';
import type { Structure } from './structure.js';

/** Rows whose size is within this factor of 1 are left as the caller wrote them. */
const WELL_SCALED = 16;
const STALE = 1e4;
const LARGEST_FACTOR = 2 ** 100;

/**
 * The solver works on factors[j] times each variable and row. The factors are powers of two, so
 * scaling is exact and a scaled point within its bounds is within the caller's.
 */
export class Scaling {
  readonly factors: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  scalesVariables = false;
  /** Workspace, for the size of each scaled row's terms. */
  readonly rowTerms: Float64Array;

  constructor(
    private readonly structure: Structure,
    private readonly settings: Settings,
  ) {
    this.factors = reals(structure.n + structure.m).fill(1);
    this.rowTerms = reals(structure.m);
    this.lower = copyOf(structure.lower);
    this.upper = copyOf(structure.upper);
  }

  /**
   * Chooses factors from the variables' `sizes` and the Jacobian at `point`, and brings the point in
   * line with them. Variables keep their units if all are within `latitude` of size 1.
   */
  fitTo(point: Point, sizes: Float64Array, latitude: number): void {
    const { scaling } = this.settings;
    if (scaling === 'none') return;
    if (scaling === 'auto') {
      if (this.misfit(sizes) > latitude) this.normaliseVariables(point, sizes);
      this.normaliseRows(point);
    } else if (!point.evaluated || scaling === 'all') {
      this.equilibrate(point, point.evaluated);
    }
    this.apply(point);
  }

  /** The largest factor by which a scaled variable's size differs from 1. */
  misfit(sizes: Float64Array): number {
    const { lower, upper } = this.structure;
    let worst = 1;
    for (let j = 0; j < sizes.length; j++) {
      const size = sizes[j] * this.factors[j];
      if (lower[j] < upper[j]) worst = Math.max(worst, size, 1 / size);
    }
    return worst;
  }

  /** Whether a variable's size has changed, or a nonlinear row has become far smaller or larger. */
  isStaleAt(point: Point, sizes: Float64Array): boolean {
    if (this.misfit(sizes) > WELL_SCALED ** 2) return true;
    const { n, nonlinearRows } = this.structure;
    const slopes = this.rowSlopes(point);
    return nonlinearRows.some(
      (i) => slopes[i] > STALE || Math.max(slopes[i], this.factors[n + i]) < 1 / STALE,
    );
  }

  private apply(point: Point): void {
    const { factors, structure } = this;
    for (let j = 0; j < factors.length; j++) {
      this.lower[j] = structure.lower[j] * factors[j];
      this.upper[j] = structure.upper[j] * factors[j];
    }
    const { differentiated } = point;
    point.assembleValues();
    point.assembleDerivatives();
    point.differentiated = differentiated;
  }

  private normaliseVariables(point: Point, sizes: Float64Array): void {
    for (let j = 0; j < sizes.length; j++) this.factors[j] = reciprocal(sizes[j]);
    this.scalesVariables = true;
    this.apply(point);
  }

  private rowSlopes({ jacobian }: Point): Float64Array {
    const { m, linear } = this.structure;
    const slopes = reals(m);
    for (let p = 0; p < jacobian.length; p++) {
      slopes[linear.rowIndex[p]] = Math.max(slopes[linear.rowIndex[p]], Math.abs(jacobian[p]));
    }
    return slopes;
  }

  private normaliseRows(point: Point): void {
    const { n, m, isNonlinearRow } = this.structure;
    const { values } = point;
    const slopes = this.rowSlopes(point);
    for (let i = 0; i < m; i++) {
      if (isNonlinearRow[i] && !point.evaluated) continue;
      let size = slopes[i];
      // A slope may be small by chance, so a nonlinear row is small only if its values are too.
      if (isNonlinearRow[i] && size < 1) {
        const bound = Math.max(finiteSize(this.lower[n + i]), finiteSize(this.upper[n + i]));
        size = Math.min(1, Math.max(size, bound, Math.abs(values[n + i])));
      }
      if (size === 0 || (size < WELL_SCALED && size > 1 / WELL_SCALED)) continue;
      this.factors[n + i] = Math.min(
        this.factors[n + i] * 2 ** -Math.round(Math.log2(size)),
        LARGEST_FACTOR,
      );
    }
  }

  /** Unless `all` are scaled, the nonlinear rows and variables keep their units. */
  private equilibrate({ jacobian }: Point, all: boolean): void {
    const { n, m, linear, isNonlinearRow, nonlinearVariables } = this.structure;
    const { factors } = this;
    const values = all
      ? jacobian
      : jacobian.map((entry, p) => (isNonlinearRow[linear.rowIndex[p]] ? 0 : entry));
    const { rowScale, columnScale } = equilibrate(
      withValues(linear, values),
      this.settings.scaleTolerance,
    );
    this.scalesVariables = true;
    if (!all) for (const j of nonlinearVariables) columnScale[j] = 1;
    for (let j = 0; j < n + m; j++) {
      const factor = j < n ? factors[j] / columnScale[j] : factors[j] * rowScale[j - n];
      factors[j] = clamp(factor, 1 / LARGEST_FACTOR, LARGEST_FACTOR);
    }
  }
}

function reciprocal(size: number): number {
  return clamp(2 ** -Math.round(Math.log2(size)), 1 / LARGEST_FACTOR, LARGEST_FACTOR);
}

function finiteSize(bound: number): number {
  return Number.isFinite(bound) ? Math.abs(bound) : 0;
}
