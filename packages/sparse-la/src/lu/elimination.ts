import type { CscMatrix } from '../csc.js';
import { ActiveMatrix } from './active-matrix.js';
import { DenseTail } from './dense-tail.js';
import type { Factors } from './factors.js';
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
  private denseTail: DenseTail | undefined = undefined;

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
      this.markowitz ??= new Markowitz(active);
      this.markowitz.eliminate(settings);
    }
    if (active.entries > 0 && active.isDense(settings)) {
      this.denseTail ??= new DenseTail(active);
      this.denseTail.eliminate();
    }
  }
}
