import type { InteriorPoint } from './interior-point.js';
import type { Point } from './point.js';

/** Interior iterations without progress before the method gives up. */
const STALL_LIMIT = 25;

/** Follows one run of the interior method: how near it is to the end, and whether it still gains. */
export class Convergence {
  /** The gap beside the objective, or the part of the first infeasibility that is left. */
  error = Infinity;
  private stalls = 0;
  private leastGap = Infinity;
  private leastResidual = Infinity;
  private lastObjective = Infinity;
  private readonly firstResidual: number;
  /** Stands in for the size of an objective that tends to zero. */
  private readonly leastSize: number;

  constructor(
    private readonly interior: InteriorPoint,
    private readonly point: Point,
  ) {
    this.firstResidual = interior.primalResidual;
    this.leastSize = Math.min(1, 1e-6 * interior.gap) + 1e-100;
  }

  get hasStalled(): boolean {
    return this.stalls >= STALL_LIMIT;
  }

  update(): void {
    const { gap, primalResidual, isFeasible, isDescending } = this.interior;
    const { objective } = this.point;
    const size = Math.abs(objective) + this.leastSize;
    this.error = Math.max(gap / size, isFeasible ? 0 : primalResidual / this.firstResidual);

    const closes = gap < 0.9 * this.leastGap;
    const nears = !isFeasible && primalResidual < 0.5 * this.leastResidual;
    const falls = isDescending && objective < this.lastObjective - 1e-6 * size;
    if (!(closes || nears || falls)) {
      this.stalls++;
      return;
    }
    this.stalls = 0;
    // The gap of a point that is far from feasible, or on a slope, says little of the gaps to come.
    this.leastGap = gap;
    this.leastResidual = Math.min(this.leastResidual, primalResidual);
    this.lastObjective = Math.min(this.lastObjective, objective);
  }
}
