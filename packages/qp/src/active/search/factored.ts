import { reals, TriangularFactor } from '@superbasic/sparse-la/internal';
import type { NullSpace } from './search-direction.js';

/** What the directions that keep a dense R, with R'R at or near Z'HZ, have in common. */
export class FactoredDirection {
  protected readonly factor = new TriangularFactor();
  protected readonly column: Float64Array;

  constructor(protected readonly subspace: NullSpace) {
    this.column = reals(subspace.members.length);
  }

  get condition(): number {
    return this.factor.size > 0 ? this.factor.conditionEstimate() : 0;
  }

  clear(): void {
    this.factor.size = 0;
  }

  remove(slot: number): void {
    if (slot < this.factor.size) this.factor.deleteColumn(slot);
  }

  /** R becomes R - (R e_slot) ratios', whose column `slot` is then dropped. */
  exchange(slot: number, ratios: Float64Array): boolean {
    const { factor, column } = this;
    factor.getColumn(slot, column);
    for (let k = 0; k <= slot; k++) column[k] = -column[k];
    factor.rankOneUpdate(column, ratios);
    factor.deleteColumn(slot);
    return true;
  }

  protected newtonStep(reducedGradient: Float64Array, rates: Float64Array): void {
    const { factor } = this;
    for (let k = 0; k < factor.size; k++) rates[k] = -reducedGradient[k];
    factor.solveTransposed(rates);
    factor.solve(rates);
  }
}
