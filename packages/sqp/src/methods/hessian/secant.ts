import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import { Point } from '../../problem/point.js';
import type { Steps } from '../../requests.js';
import { clamp, dot, maxNorm } from '../../vectors.js';
import type { Move } from './hessian.js';
import type { Memory } from './memory.js';

/** An update must keep this fraction of the curvature that H predicted along the step. */
const LEAST_CURVATURE = 0.2;
/** The largest penalty whose curvature may be borrowed. */
const LARGEST_PENALTY = 100;
/** A part of a step is worth measuring by itself only if both parts are this share of the whole. */
const LEAST_PART = 0.1;

/** The vectors of a BFGS update, and the remedies for too little curvature between them. */
export class Secant {
  /** The step, the change in the Lagrangian's gradient along it, and H s. */
  readonly s: Float64Array;
  readonly y: Float64Array;
  readonly q: Float64Array;
  /** The curvatures s'Hs and s'y. */
  predicted = Number.NaN;
  measured = Number.NaN;

  constructor(
    private readonly context: Context,
    private readonly memory: Memory,
  ) {
    const { n } = context.structure;
    this.s = reals(n);
    this.y = reals(n);
    this.q = reals(n);
  }

  measure(base: Point, { to, multipliers }: Move): void {
    const { s, y, q } = this;
    const { n, nonlinearVariables, lower, upper } = this.context.structure;
    to.lagrangianGradient(multipliers, y);
    base.lagrangianGradient(multipliers, q);
    for (let j = 0; j < n; j++) y[j] = lower[j] < upper[j] ? y[j] - q[j] : 0;
    for (const j of nonlinearVariables) s[j] = to.values[j] - base.values[j];
    this.memory.multiply(s, q);
    this.predicted = dot(s, q, n);
    this.measured = dot(s, y, n);
  }

  /**
   * Measures again without the part of the step that only mends the rows, since only the rest need
   * curve upward. Returns whether it spent an evaluation.
   */
  *measureInNullSpace(move: Move): Steps<boolean> {
    const { structure, scaling, evaluator } = this.context;
    const { n, nonlinearVariables } = structure;
    const { from, to, alpha, firstFeasible } = move;
    if (!firstFeasible || evaluator.differences) return false;
    const base = new Point(structure, scaling);
    for (let j = 0; j < n; j++) {
      base.values[j] = clamp(
        from.values[j] + alpha * firstFeasible[j],
        scaling.lower[j],
        scaling.upper[j],
      );
    }
    const least = LEAST_PART * maxNorm(this.s, 0, n);
    const isApart = (point: Point) =>
      nonlinearVariables.some((j) => Math.abs(point.values[j] - base.values[j]) >= least);
    if (!isApart(from) || !isApart(to)) return false;

    if ((yield* evaluator.evaluate(base, true)) && base.differentiated) this.measure(base, move);
    if (!(this.measured > 0 && this.predicted > 0)) this.measure(from, move);
    return true;
  }

  /**
   * Borrows the curvature of a penalty on each row's departure w from its linearisation:
   * y += (J+ - J)' diag(omega) w, with the least omega >= 0 that gives enough. Returns whether it did.
   */
  augment({ from, to }: Move): boolean {
    const { n, m, linear } = this.context.structure;
    const { columnStart, rowIndex } = linear;
    const v = reals(m);
    const w = v.map((_, i) => to.values[n + i] - from.values[n + i]);
    for (let j = 0; j < n; j++) {
      const change = to.values[j] - from.values[j];
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        v[rowIndex[p]] += (to.jacobian[p] - from.jacobian[p]) * change;
        w[rowIndex[p]] -= from.jacobian[p] * change;
      }
    }
    const gains = v.map((turn, i) => Math.max(0, turn * w[i]));
    const need = (LEAST_CURVATURE * this.predicted - this.measured) / dot(gains, gains, m);
    if (!(need * maxNorm(gains, 0, m) <= LARGEST_PENALTY)) return false;
    for (let j = 0; j < n; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        const i = rowIndex[p];
        this.y[j] += (to.jacobian[p] - from.jacobian[p]) * need * gains[i] * w[i];
      }
    }
    this.measured = dot(this.s, this.y, n);
    return true;
  }

  /** Follows a scaling of H. */
  scale(factor: number): void {
    for (let j = 0; j < this.q.length; j++) this.q[j] *= factor;
    this.predicted *= factor;
  }

  /** Powell's remedy: mixes H s into y until the curvature is enough. */
  damp(): void {
    const { y, q, predicted, measured } = this;
    const least = LEAST_CURVATURE * predicted;
    if (measured >= least) return;
    const theta = (predicted - least) / (predicted - measured);
    for (let j = 0; j < y.length; j++) y[j] = theta * y[j] + (1 - theta) * q[j];
  }
}
