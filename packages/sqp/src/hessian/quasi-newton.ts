import type { HessianOperator } from '@superbasic/qp/internal';
import type { Context } from '../context.js';
import type { Remark } from '../events.js';
import { Point } from '../functions/point.js';
import type { Steps } from '../requests.js';
import { T } from '../tune.js';
import { clamp, dot, maxNorm } from '../vectors.js';
import type { Hessian, Move } from './hessian.js';
import type { Memory } from './memory.js';

/** An update must keep this fraction of the curvature that H predicted along the step. */
const LEAST_CURVATURE = 0.2;

/** A positive definite BFGS estimate. */
export class QuasiNewton implements Hessian {
  readonly exact = false;
  readonly operator: HessianOperator | undefined;
  private readonly s: Float64Array;
  private readonly y: Float64Array;
  private readonly q: Float64Array;
  private started = false;
  /** The curvatures s'Hs and s'y. */
  private predicted = 0;
  private measured = 0;

  constructor(
    private readonly context: Context,
    private readonly memory: Memory,
  ) {
    const { n, nonlinearVariables } = context.structure;
    this.operator = nonlinearVariables.length > 0 ? memory : undefined;
    this.s = new Float64Array(n);
    this.y = new Float64Array(n);
    this.q = new Float64Array(n);
  }

  *prepare(point: Point): Steps<void> {
    if (this.started) return;
    this.started = true;
    const saved = this.context.run.warmStart?.curvature;
    if (!saved) return this.reset(point);
    const { factors } = this.context.scaling;
    this.memory.setDiagonal(this.q.map((_, j) => (saved[j] > 0 ? saved[j] / factors[j] ** 2 : 1)));
  }

  /** A multiple of the identity with which steepest descent takes a step about as long as x. */
  reset(point: Point): void {
    const { n } = this.context.structure;
    const slope = maxNorm(point.gradient, 0, n) / Math.max(1, maxNorm(point.values, 0, n));
    const size = slope === 0 ? 1 : clamp(slope * (T.h0 ?? 1), 1e-12, T.h0max ?? 1e12);
    this.memory.setDiagonal(this.q.fill(size));
  }

  *learn(move: Move, remarks: Remark[]): Steps<void> {
    const { s, y, q, memory } = this;
    const { n, sign, nonlinearRows } = this.context.structure;
    if (sign === 0 && !T.feasH) return;
    if (memory.isFull) {
      memory.setDiagonal(memory.diagonal());
      remarks.push('hessian-diagonal');
    }
    this.measure(move.from, move);
    if (!(this.predicted > 0 && Number.isFinite(this.measured))) {
      if (maxNorm(s, 0, n) === 0) return;
      this.reset(move.to);
      remarks.push('hessian-reset');
      return;
    }
    if (nonlinearRows.length > 0 && this.measured <= 0) {
      if (!T.noM) yield* this.measureInNullSpace(move, remarks);
      if (!T.nom && this.measured <= 0) this.augment(move, remarks);
    }
    this.selfScale(move.alpha, remarks);
    this.damp();
    memory.update(s, y, q);
  }

  /** Sets s, y = the change in the Lagrangian's gradient, and q = H s, from `base` to the move's end. */
  private measure(base: Point, { to, multipliers }: Move): void {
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

  /** Measures again without the part of the step that only mends the rows, at one more evaluation. */
  private *measureInNullSpace(move: Move, remarks: Remark[]): Steps<void> {
    const { structure, scaling, evaluator } = this.context;
    const { from, alpha, firstFeasible } = move;
    const { n } = structure;
    if (!firstFeasible || evaluator.differences) return;
    if (alpha * maxNorm(firstFeasible, 0, n) < 0.1 * maxNorm(this.s, 0, n)) return;
    const base = new Point(structure, scaling);
    let rest = 0;
    for (let j = 0; j < n; j++) {
      base.values[j] = clamp(
        from.values[j] + alpha * firstFeasible[j],
        scaling.lower[j],
        scaling.upper[j],
      );
      if (this.s[j] !== 0) rest = Math.max(rest, Math.abs(move.to.values[j] - base.values[j]));
    }
    if (rest < (T.rest ?? 0.1) * maxNorm(this.s, 0, n)) return;
    if (!(yield* evaluator.evaluate(base, true)) || !base.differentiated) return;
    remarks.push('extra-evaluation');
    this.measure(base, move);
    if (!(this.measured > 0 && this.predicted > 0)) this.measure(from, move);
  }

  /**
   * Adds the curvature of a penalty on each row's departure w from its linearisation:
   * y += (J+ - J)' diag(omega) w, with the least omega >= 0 that gives enough curvature.
   */
  private augment({ from, to }: Move, remarks: Remark[]): void {
    const { n, m, linear } = this.context.structure;
    const { columnStart, rowIndex } = linear;
    const v = new Float64Array(m);
    const w = to.values.slice(n).map((value, i) => value - from.values[n + i]);
    for (let j = 0; j < n; j++) {
      const move = to.values[j] - from.values[j];
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        v[rowIndex[p]] += (to.jacobian[p] - from.jacobian[p]) * move;
        w[rowIndex[p]] -= from.jacobian[p] * move;
      }
    }
    const gains = v.map((change, i) => Math.max(0, change * w[i]));
    const need = (LEAST_CURVATURE * this.predicted - this.measured) / dot(gains, gains, m);
    if (!(need * maxNorm(gains, 0, m) <= (T.m ?? 1e2))) return;
    for (let j = 0; j < n; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        this.y[j] +=
          (to.jacobian[p] - from.jacobian[p]) * need * gains[rowIndex[p]] * w[rowIndex[p]];
      }
    }
    this.measured = dot(this.s, this.y, n);
    remarks.push('augmented-update');
  }

  /** A diagonal H takes the measured size. Later ones only shrink, which BFGS itself is slow at. */
  private selfScale(alpha: number, remarks: Remark[]): void {
    const { q, memory } = this;
    const ratio = this.measured / this.predicted;
    if (ratio <= 0) return;
    let factor = 1;
    if (memory.isDiagonal) {
      factor = clamp(ratio, T.smin ?? 1e-4, T.smax ?? 1e4);
      remarks.push('self-scaled');
    } else if (!memory.parts) factor = clamp(ratio, T.ss ?? 0.5, alpha < 0.5 ? (T.sup ?? 1) : 1);
    if (factor === 1) return;
    memory.scale(factor);
    for (let j = 0; j < q.length; j++) q[j] *= factor;
    this.predicted *= factor;
  }

  /** Powell's remedy: mixes H s into y until the curvature is enough. */
  private damp(): void {
    const { y, q, predicted, measured } = this;
    const least =
      (measured > 0 ? (T.dampPos ?? LEAST_CURVATURE) : (T.damp ?? LEAST_CURVATURE)) * predicted;
    if (measured >= least) return;
    const theta = (predicted - least) / (predicted - measured);
    for (let j = 0; j < y.length; j++) y[j] = theta * y[j] + (1 - theta) * q[j];
  }

  diagonal(): Float64Array | undefined {
    return this.started && this.operator ? this.memory.diagonal() : undefined;
  }
}
