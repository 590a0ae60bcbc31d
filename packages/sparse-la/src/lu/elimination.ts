import type { CscMatrix } from '../csc.js';
import { ActiveMatrix } from './active-matrix.js';
import { DenseBlock } from './dense-block.js';
import { planDiagonal } from './diagonal-plan.js';
import type { Factors } from './factors.js';
import { Fronts } from './fronts.js';
import { Markowitz } from './markowitz.js';
import type { LuSettings } from './settings.js';
import { Singletons } from './singletons.js';

/**
 * Gaussian elimination of sparse matrices of one shape, which need not be square or of full rank.
 * The pivots, in `factors`, pick out a largest set of independent rows and columns.
 */
export class Elimination {
  readonly factors: Factors;
  /** The nonzeros of the last matrix. */
  matrixNonzeros = 0;
  private readonly active: ActiveMatrix;
  private readonly singletons: Singletons;
  private markowitz: Markowitz | undefined = undefined;
  private block: DenseBlock | undefined = undefined;

  constructor(rows: number, columns: number, steps = Math.min(rows, columns)) {
    this.active = new ActiveMatrix(rows, columns, steps);
    this.factors = this.active.factors;
    this.singletons = new Singletons(this.active);
  }

  /** Factorises the matrix whose column k is column `chosen[k]` of (A, -I). */
  run(matrix: CscMatrix, chosen: ArrayLike<number>, settings: LuSettings): void {
    const { active } = this;
    this.matrixNonzeros = active.load(matrix, chosen);
    this.singletons.eliminate(settings);
    active.narrow(settings.luSingularityTolerance);
    if (active.entries > 0 && !active.isDense(settings)) {
      if (this.eliminateByFronts(settings)) return;
      this.markowitz ??= new Markowitz(active);
      this.markowitz.eliminate(settings);
    }
    if (active.entries > 0 && active.isDense(settings)) {
      this.block ??= new DenseBlock(active);
      this.block.gatherRest();
      this.block.eliminate(settings.luFactorTolerance);
    }
  }

  /** Returns false, having done nothing, if the nucleus does not suit that method. */
  private eliminateByFronts({ luPivoting, luFactorTolerance }: LuSettings): boolean {
    const { active } = this;
    const plan = luPivoting === 'partial' && planDiagonal(active, luFactorTolerance);
    if (!plan) return false;
    this.block ??= new DenseBlock(active);
    new Fronts(active, this.block, plan).eliminate(luFactorTolerance);
    return true;
  }
}
