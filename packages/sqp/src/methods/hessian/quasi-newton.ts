import type { HessianOperator } from '@superbasic/qp/internal';
import type { Remark } from '../../events.js';
import { type Context, radiusAt } from '../../problem/context.js';
import type { Point } from '../../problem/point.js';
import type { Steps } from '../../requests.js';
import { clamp, maxNorm } from '../../vectors.js';
import type { Hessian, Move } from './hessian.js';
import type { Memory } from './memory.js';
import { Secant } from './secant.js';

/** The most that one step may rescale a diagonal H, and the most that it may shrink a dense one. */
const FIRST_SCALING = 1e4;
const LATER_SCALING = 0.5;

/** A positive definite BFGS estimate. */
export class QuasiNewton implements Hessian {
  readonly exact = false;
  readonly keepsMultipliers: boolean = true;
  readonly operator: HessianOperator | undefined;
  private readonly secant: Secant;
  private started = false;
  private wasReset = false;

  constructor(
    private readonly context: Context,
    private readonly memory: Memory,
    private readonly saved: ArrayLike<number> | undefined,
  ) {
    this.operator = context.structure.nonlinearVariables.length > 0 ? memory : undefined;
    this.secant = new Secant(context, memory);
  }

  *prepare(point: Point): Steps<void> {
    if (this.started) return;
    this.started = true;
    const { saved } = this;
    if (!saved) return this.reset(point);
    const { factors } = this.context.scaling;
    this.memory.setDiagonal(point.x.map((_, j) => (saved[j] > 0 ? saved[j] / factors[j] ** 2 : 1)));
  }

  /**
   * A diagonal with which steepest descent takes a step about as long as x. After a failure each
   * variable is measured by its own size, in case sizes that differ were the cause.
   */
  reset({ gradient, values }: Point): void {
    const { structure, sizes, scaling } = this.context;
    const { n } = structure;
    const common = Math.max(1, radiusAt(this.context, values));
    const isFirst = !this.wasReset;
    this.wasReset = true;
    const sizeOf = (j: number) => (isFirst ? common : sizes.variables[j] * scaling.factors[j]);
    let change = 0;
    for (let j = 0; j < n; j++) change = Math.max(change, Math.abs(gradient[j]) * sizeOf(j));
    const diagonal = this.secant.q;
    for (let j = 0; j < n; j++)
      diagonal[j] = change === 0 ? 1 : clamp(change / sizeOf(j) ** 2, 1e-100, 1e100);
    this.memory.setDiagonal(diagonal);
  }

  learn(move: Move, remarks: Remark[]): undefined {
    const { secant, memory } = this;
    const { n } = this.context.structure;
    if (memory.isFull) {
      memory.setDiagonal(memory.diagonal());
      remarks.push('hessian-diagonal');
    }
    secant.measure(move);
    if (!(secant.predicted > 0 && Number.isFinite(secant.measured))) {
      const moved = maxNorm(secant.s, 0, n) > 0;
      if (moved) this.reset(move.to);
      remarks.push(moved ? 'hessian-reset' : 'update-skipped');
      return;
    }

    this.selfScale(remarks);
    secant.damp();
    memory.update(secant.s, secant.y, secant.q);
  }

  diagonal(): Float64Array | undefined {
    return this.started && this.operator ? this.memory.diagonal() : undefined;
  }

  /**
   * A diagonal H takes the measured size. A dense one only shrinks, which BFGS itself is slow to
   * do, and a limited memory rescales its own diagonal.
   */
  private selfScale(remarks: Remark[]): void {
    const { secant, memory } = this;
    const ratio = secant.measured / secant.predicted;
    if (ratio <= 0 || (!memory.isDiagonal && (ratio >= 1 || memory.parts))) return;
    if (memory.isDiagonal) remarks.push('self-scaled');
    const factor = clamp(
      ratio,
      memory.isDiagonal ? 1 / FIRST_SCALING : LATER_SCALING,
      FIRST_SCALING,
    );
    memory.scale(factor);
    secant.scale(factor);
  }
}

/** With no objective, H stays I, and each step is the shortest that meets the linearised rows. */
export class LeastChange extends QuasiNewton {
  override readonly keepsMultipliers = false;

  override learn(): undefined {}
}
