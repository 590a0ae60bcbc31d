import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import { dot } from '../../vectors.js';
import type { Move } from './hessian.js';
import type { Memory } from './memory.js';

/** An update must keep this fraction of the curvature that H predicted along the step. */
const LEAST_CURVATURE = 0.2;

/** The vectors of a BFGS update, and the remedy for too little curvature between them. */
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

  measure({ from, to, multipliers }: Move): void {
    const { s, y, q } = this;
    const { n, nonlinearVariables, lower, upper } = this.context.structure;
    to.lagrangianGradient(multipliers, y);
    from.lagrangianGradient(multipliers, q);
    for (let j = 0; j < n; j++) y[j] = lower[j] < upper[j] ? y[j] - q[j] : 0;
    for (const j of nonlinearVariables) s[j] = to.values[j] - from.values[j];
    this.memory.multiply(s, q);
    this.predicted = dot(s, q, n);
    this.measured = dot(s, y, n);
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
