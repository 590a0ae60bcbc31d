import type { Point } from '../../problem/point.js';
import type { SecondDerivatives } from '../../problem/second-derivatives.js';
import type { Steps } from '../../requests.js';
import type { Hessian } from './hessian.js';

/** The caller's second derivatives, which have nothing to learn or forget. */
export class ExactHessian implements Hessian {
  readonly exact = true;
  readonly keepsMultipliers = true;

  constructor(readonly operator: SecondDerivatives) {}

  prepare(point: Point, multipliers: Float64Array): Steps<void> {
    return this.operator.evaluate(point, multipliers);
  }

  learn(): undefined {}

  reset(): void {}

  diagonal(): undefined {}
}
