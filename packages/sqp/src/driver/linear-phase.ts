import { State } from '@superbasic/qp';
import type { HessianOperator, Ending as QpEnding } from '@superbasic/qp/internal';
import type { CscMatrix } from '@superbasic/sparse-la';
import { fromPattern, reals } from '@superbasic/sparse-la/internal';
import { LimitedMemory } from '../methods/hessian/limited-memory.js';
import { monitorFor } from '../methods/monitor.js';
import { Qp } from '../methods/qp.js';
import type { Context } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import { clamp, excess } from '../vectors.js';

/** Puts the point at `x`, moved inside the bounds, with only the linear parts of its functions. */
export function placeAt({ structure }: Context, point: Point, x: ArrayLike<number>): void {
  for (let j = 0; j < structure.n; j++)
    point.x[j] = clamp(x[j], structure.lower[j], structure.upper[j]);
  point.evaluated = false;
  point.given.objective = 0;
  point.given.constraints.fill(0);
  point.given.gradient.fill(0);
  point.given.jacobian.fill(0);
  point.assembleValues();
  point.assembleDerivatives();
  point.differentiated = false;
}

/** Meets the linear rows, without the caller's functions, moving the start as little as it can. */
export class LinearPhase {
  /** Whether `states` holds a basis that the first subproblem can start from. */
  warm = false;

  constructor(
    private readonly context: Context,
    private readonly point: Point,
    readonly states: Uint8Array,
  ) {}

  /** A `margin` keeps the point that far inside its bounds and inequalities, where there is room. */
  project(margin = 0): QpEnding {
    if (this.holds(margin)) return 'optimal';
    const { structure, settings } = this.context;
    const { n, m, nonlinearVariables } = structure;
    const oneNorm = settings.proximalNorm === 1 && nonlinearVariables.length > 0;
    const qp = oneNorm
      ? this.pose(this.withUnitRows(), undefined, margin)
      : this.pose(structure.linear, this.identity(), margin);
    // The 1-norm is the violation of elastic rows that hold the nonlinear variables still.
    qp.problem.penalty.fill(1, n + m);
    qp.controls.optimalityTolerance = 1e-2;

    const ending = this.solve(qp);
    if (ending === 'optimal') this.moveBy(qp);
    return ending;
  }

  /** For rows that cannot be met: the point within the bounds that violates them least in sum. */
  minimiseViolation(): void {
    const { n, m, linear } = this.context.structure;
    const qp = this.pose(linear, undefined, 0);
    for (let j = n; j < n + m; j++) qp.problem.penalty[j] = 1 / this.context.scaling.factors[j];
    if (this.solve(qp) === 'optimal') this.moveBy(qp);
  }

  private holds(margin: number): boolean {
    const { structure, scaling, settings } = this.context;
    const { n, m, isNonlinearRow } = structure;
    if (structure.nonlinearRows.length === m) return true;
    const tolerance = 1e-3 * settings.minorFeasibilityTolerance;
    for (let j = n; j < n + m; j++) {
      if (isNonlinearRow[j - n]) continue;
      const inset = this.inset(j, margin);
      if (
        excess(this.point.values[j], scaling.lower[j] + inset, scaling.upper[j] - inset) > tolerance
      )
        return false;
    }
    return true;
  }

  private inset(j: number, margin: number): number {
    const { lower, upper } = this.context.scaling;
    return margin && margin * Math.min(1, upper[j] - lower[j]);
  }

  private pose(matrix: CscMatrix, hessian: HessianOperator | undefined, margin: number): Qp {
    const { context, point, states } = this;
    const { n, m, isNonlinearRow } = context.structure;
    const multipliers = reals(m);
    const monitor = monitorFor(context, () => [
      { point, multipliers, states: qp.iterate.states.slice(0, n + m) },
      qp.iterate.x,
    ]);
    const qp: Qp = new Qp(context, matrix, hessian, monitor);
    const { lower, upper } = qp.problem;
    if (matrix.rows === m) qp.problem.matrix.values.set(point.jacobian);
    for (let j = 0; j < n + m; j++) {
      const free = j >= n && isNonlinearRow[j - n];
      lower[j] = free
        ? -Infinity
        : context.scaling.lower[j] + this.inset(j, margin) - point.values[j];
      upper[j] = free
        ? Infinity
        : context.scaling.upper[j] - this.inset(j, margin) - point.values[j];
    }
    qp.controls.curvature = 'follow';
    qp.controls.warm = this.warm;
    qp.iterate.states.fill(State.basic).set(states);
    return qp;
  }

  /** If a limit cuts the solve short, the point keeps what was gained. */
  private solve(qp: Qp): QpEnding {
    try {
      return qp.solve().ending;
    } catch (halt) {
      this.moveBy(qp);
      throw halt;
    }
  }

  private moveBy({ iterate }: Qp): void {
    const { context, point, states } = this;
    const { factors } = context.scaling;
    placeAt(
      context,
      point,
      point.x.map((x, j) => x + iterate.x[j] / factors[j]),
    );
    for (let j = 0; j < states.length; j++) states[j] = iterate.states[j];
    this.warm = true;
  }

  private identity(): HessianOperator | undefined {
    const { n, nonlinearVariables } = this.context.structure;
    if (nonlinearVariables.length === 0) return undefined;
    const identity = new LimitedMemory(n, nonlinearVariables, 0);
    identity.parts.sparse.values.fill(1);
    return identity;
  }

  /** The scaled rows, and below them a unit row for each nonlinear variable. */
  private withUnitRows(): CscMatrix {
    const { n, m, linear, nonlinearVariables } = this.context.structure;
    const rows = [...linear.rowIndex, ...nonlinearVariables.map((_, k) => m + k)];
    const columns: number[] = [];
    for (let j = 0; j < n; j++) while (columns.length < linear.columnStart[j + 1]) columns.push(j);
    for (const j of nonlinearVariables) columns.push(j);
    const { matrix, places } = fromPattern(m + nonlinearVariables.length, n, { rows, columns });
    places.forEach((place, k) => {
      matrix.values[place] = this.point.jacobian[k] ?? 1;
    });
    return matrix;
  }
}
