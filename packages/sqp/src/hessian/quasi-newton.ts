import type { HessianOperator } from '@superbasic/qp/internal';
import type { Context } from '../context.js';
import type { Remark } from '../events.js';
import type { Point } from '../functions/point.js';
import type { Steps } from '../requests.js';
import { T } from '../tune.js';
import { addMultiple, clamp, dot, maxNorm } from '../vectors.js';
import type { Hessian, Move } from './hessian.js';
import type { Memory } from './memory.js';

/** An update must keep this fraction of the curvature that H predicted along the step. */
const LEAST_CURVATURE = T.damp ?? 0.2;

/** A positive definite BFGS estimate. */
export class QuasiNewton implements Hessian {
  readonly exact = false;
  readonly operator: HessianOperator | undefined;
  private readonly s: Float64Array;
  private readonly y: Float64Array;
  private readonly q: Float64Array;
  private started = false;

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

  learn({ from, to, multipliers, alpha }: Move, remarks: Remark[]): void {
    const { s, y, q, memory } = this;
    const { n, nonlinearVariables, sign } = this.context.structure;
    if (sign === 0 && !T.feasH) return;
    if (memory.isFull) {
      memory.setDiagonal(memory.diagonal());
      remarks.push('hessian-diagonal');
    }
    to.lagrangianGradient(multipliers, y);
    from.lagrangianGradient(multipliers, q);
    addMultiple(y, -1, q, n);
    for (const j of nonlinearVariables) s[j] = to.values[j] - from.values[j];
    for (let j = 0; j < n; j++)
      if (this.context.scaling.lower[j] === this.context.scaling.upper[j]) y[j] = 0;
    memory.multiply(s, q);
    let predicted = dot(s, q, n);
    const measured = dot(s, y, n);
    if (!(predicted > 0 && Number.isFinite(measured))) {
      if (predicted === 0 && maxNorm(s, 0, n) === 0) return;
      this.reset(to);
      remarks.push('hessian-reset');
      return;
    }

    const ratio = measured / predicted;
    let factor = 1;
    if (memory.isDiagonal && ratio > 0) factor = clamp(ratio, T.smin ?? 1e-4, T.smax ?? 1e10);
    else if (ratio > 0 && ratio < 1 && !memory.parts) factor = Math.max(ratio, T.ss ?? 1);
    if (factor !== 1) {
      memory.scale(factor);
      for (let j = 0; j < n; j++) q[j] *= factor;
      predicted *= factor;
      remarks.push('self-scaled');
    }
    const least =
      (measured > 0 ? (T.dampPos ?? LEAST_CURVATURE) : LEAST_CURVATURE) *
      (T.dampAlpha ? Math.min(1, alpha) : 1) *
      predicted;
    if (measured < least) {
      const theta = (predicted - least) / (predicted - measured);
      for (let j = 0; j < n; j++) y[j] = theta * y[j] + (1 - theta) * q[j];
    }
    memory.update(s, y, q);
  }

  diagonal(): Float64Array | undefined {
    return this.started && this.operator ? this.memory.diagonal() : undefined;
  }
}
