import type { CscMatrix } from '@superbasic/sparse-la';
import { Differences } from './differences.js';
import { isSame, Residuals, type VectorFunction } from './residuals.js';

/** With the caller's Jacobian if there is one, and otherwise with differences. */
export function residualsOf(source: VectorFunction): Residuals {
  return source.jacobian === undefined ? new Estimated(source) : new Residuals(source);
}

class Estimated extends Residuals {
  private differences = this.freshDifferences();
  private wasPrecise = false;

  override get callsForJacobian(): number {
    return 2 * this.n;
  }

  override get precision(): number {
    return this.differences.precision;
  }

  override get jacobianError(): number {
    return this.differences.error;
  }

  override jacobianAt(p: Float64Array): CscMatrix {
    const isGoodEnough = this.wasPrecise || !this.precise;
    if (this.matrix && isGoodEnough && isSame(this.jacobianPoint, p)) return this.matrix;
    // The first differences are central, which shows whether their intervals suit.
    this.wasPrecise = this.precise || !this.matrix;
    this.matrix ??= this.denseMatrix();
    this.differences.estimate(p, this.at(p), this.wasPrecise, this.matrix);
    this.jacobianPoint = p.slice();
    return this.matrix;
  }

  override forgetDifferences(): () => void {
    const { differences } = this;
    const use = (next: Differences) => {
      [this.differences, this.jacobianPoint] = [next, undefined];
    };
    use(this.freshDifferences());
    return () => use(differences);
  }

  override forgetFalseNoise(p: Float64Array): void {
    if (this.differences.refutesNoise(p, this.at(p))) this.forgetDifferences();
  }

  protected override like(source: VectorFunction): Residuals {
    return new Estimated(source);
  }

  private freshDifferences(): Differences {
    return new Differences(this.lower, this.upper, (p) => this.call(p));
  }
}
