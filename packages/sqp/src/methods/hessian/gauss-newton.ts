import type { HessianOperator } from '@superbasic/qp/internal';
import { reals, SymmetricMatrix } from '@superbasic/sparse-la/internal';
import type { Point } from '../../problem/point.js';
import type { SecondDerivatives } from '../../problem/second-derivatives.js';
import type { Steps } from '../../requests.js';
import { addMultiple, dot } from '../../vectors.js';
import type { Hessian, Move } from './hessian.js';

/** An update whose vector is this near to a right angle with the step would be all error. */
const LEAST_COSINE = 1e-4;

/**
 * For a sum of squares: 2 J'J, and a dense secant estimate S of what that leaves out, which is the
 * curvature of the residuals and of the rows (Dennis, Gay and Welsch, 1981).
 */
export class GaussNewton implements Hessian, HessianOperator {
  /** Like an exact Hessian, it may be indefinite, and it does not learn from a step that was cut. */
  readonly exact = true;
  readonly keepsMultipliers = true;
  readonly operator = this;
  private readonly rest: SymmetricMatrix;
  private readonly product: Float64Array;

  constructor(
    private readonly known: SecondDerivatives,
    private readonly n: number,
  ) {
    this.rest = new SymmetricMatrix(n);
    this.product = reals(n);
  }

  multiply(x: Float64Array, product: Float64Array): void {
    this.known.multiply(x, product);
    this.rest.multiply(x, this.product);
    addMultiple(product, 1, this.product, this.n);
  }

  prepare(point: Point, multipliers: Float64Array): Steps<void> {
    return this.known.evaluate(point, multipliers);
  }

  /** S is first shrunk if it is too large along the step, and then given a symmetric rank-one update. */
  *learn({ from, to, multipliers }: Move): Steps<void> {
    const { n, rest, product } = this;
    const s = to.values.slice(0, n).map((value, j) => value - from.values[j]);
    const y = reals(n);
    to.lagrangianGradient(multipliers, y);
    from.lagrangianGradient(multipliers, product);
    addMultiple(y, -1, product, n);
    this.known.multiply(s, product);
    addMultiple(y, -0.5, product, n);
    yield* this.known.evaluate(to, multipliers);
    this.known.multiply(s, product);
    addMultiple(y, -0.5, product, n);

    rest.multiply(s, product);
    const shrinking = Math.min(1, Math.abs(dot(s, y, n) / dot(s, product, n)) || 1);
    rest.scale(shrinking);
    addMultiple(y, -shrinking, product, n);
    const overlap = dot(y, s, n);
    if (overlap ** 2 > LEAST_COSINE ** 2 * dot(y, y, n) * dot(s, s, n))
      rest.addRankOne(1 / overlap, y);
  }

  reset(): void {
    this.rest.reset(0);
  }

  diagonal(): undefined {}
}
