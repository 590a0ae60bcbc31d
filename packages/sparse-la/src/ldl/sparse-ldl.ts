import { AssemblyTree } from './assembly-tree.js';
import type { Inertia } from './block-diagonal.js';
import { countFlops, eliminationTree } from './elimination-tree.js';
import { graphOf, type LowerPattern } from './graph.js';
import { minimumDegreeOrder } from './minimum-degree.js';
import { Multifrontal } from './multifrontal.js';
import { ScaledMatrix } from './scaled-matrix.js';
import { solveLower, solveLowerTransposed } from './substitution.js';

/** How pivots are chosen. Both settings apply to the matrix with its rows scaled to a size of 1. */
export interface PivotOptions {
  /** From 0 to 0.5: entries of L stay within 1 / threshold. Lower is sparser. The default is 0.01. */
  readonly threshold?: number;
  /** A column with no entry above this is a zero pivot. The default is 1e-14. */
  readonly zeroTolerance?: number;
}

export interface FactorizeOptions extends PivotOptions {
  /** Give up as soon as there are more negative eigenvalues than this. */
  readonly maxNegative?: number;
}

/**
 * K = L D L' for a sparse symmetric K that may be indefinite or singular, with rows and columns
 * permuted. One analysis of the pattern serves any number of factorisations. Nothing is checked.
 */
export class SparseLdl {
  readonly size: number;
  /** The entries of L below its diagonal, and the flops to compute them, if no pivot is delayed. */
  readonly predictedEntries: number;
  readonly predictedFlops: number;
  private readonly tree: AssemblyTree;
  private state: NumericState | undefined;

  /** Analyses the pattern of K's lower triangle. Diagonal entries may be absent. */
  constructor(pattern: LowerPattern) {
    const graph = graphOf(pattern);
    const elimination = eliminationTree(graph, minimumDegreeOrder(graph));
    this.size = graph.size;
    this.predictedEntries = elimination.below.reduce((sum, count) => sum + count, 0);
    this.predictedFlops = countFlops(elimination);
    this.tree = new AssemblyTree(pattern, graph, elimination);
  }

  /** Of the latest factorisation, as far as it went. */
  get inertia(): Inertia {
    const { positive, negative, zero } = this.numeric.factor.blocks;
    return { positive, negative, zero };
  }

  /** The numbers that the latest factor takes, with the zeros in its dense blocks. */
  get storedEntries(): number {
    return this.numeric.factor.storage.factorEnd;
  }

  /**
   * Factorises the matrix with these values, in the pattern's order. Returns false if it gave up at
   * `maxNegative`, and then there is no factor to solve with.
   */
  factorize(values: ArrayLike<number>, options: FactorizeOptions = {}): boolean {
    const { threshold = 0.01, zeroTolerance = 1e-14, maxNegative = this.size } = options;
    const { matrix, factor } = this.numeric;
    matrix.load(values);
    return factor.factorize(matrix.values, Math.min(threshold, 0.5), zeroTolerance, maxNegative);
  }

  /** Overwrites x with K⁻¹x. A zero pivot contributes nothing, so a consistent system is solved. */
  solve(x: Float64Array): void {
    const { residual, solution } = this.numeric;
    this.scaleIn(x, residual);
    this.substitute(residual, solution);
    this.scaleOut(solution, x);
  }

  /**
   * Solves K x = b, where x may be b, and refines x until the backward error is within `tolerance`
   * or stops falling. Returns that error: |b - K x| / (|b| + |x|) in the scaled system's max norm.
   */
  solveRefined(b: ArrayLike<number>, x: Float64Array, tolerance = 1e-14, maxSteps = 10): number {
    const { matrix, right, residual } = this.numeric;
    let { solution, trial } = this.numeric;
    this.scaleIn(b, right);
    const rightNorm = maxNorm(right);
    residual.set(right);
    let error = Infinity;
    for (let step = 0; step <= maxSteps; step++) {
      this.substitute(residual, trial);
      if (step > 0) for (let v = 0; v < this.size; v++) trial[v] += solution[v];
      const before = error;
      const after = matrix.residual(right, trial, residual) / (rightNorm + maxNorm(trial) || 1);
      if (step === 0 || after < before) [solution, trial, error] = [trial, solution, after];
      if (!(after > tolerance && after < 0.5 * before)) break;
    }
    this.scaleOut(solution, x);
    return error;
  }

  /** Made at the first need, so that a caller may read the predictions and go no further. */
  private get numeric(): NumericState {
    this.state ??= {
      matrix: new ScaledMatrix(this.tree),
      factor: new Multifrontal(this.tree),
      right: new Float64Array(this.size),
      residual: new Float64Array(this.size),
      solution: new Float64Array(this.size),
      trial: new Float64Array(this.size),
    };
    return this.state;
  }

  /** out = (L D L')⁻¹ b, which destroys b. */
  private substitute(b: Float64Array, out: Float64Array): void {
    const { storage, blocks } = this.numeric.factor;
    solveLower(storage, b);
    blocks.solve(b, out);
    solveLowerTransposed(storage, out);
  }

  private scaleIn(original: ArrayLike<number>, scaled: Float64Array): void {
    const { order } = this.tree;
    const { scale } = this.numeric.matrix;
    for (let v = 0; v < order.length; v++) scaled[v] = scale[v] * original[order[v]];
  }

  private scaleOut(scaled: Float64Array, original: Float64Array): void {
    const { order } = this.tree;
    const { scale } = this.numeric.matrix;
    for (let v = 0; v < order.length; v++) original[order[v]] = scale[v] * scaled[v];
  }
}

interface NumericState {
  readonly matrix: ScaledMatrix;
  readonly factor: Multifrontal;
  readonly right: Float64Array;
  readonly residual: Float64Array;
  readonly solution: Float64Array;
  readonly trial: Float64Array;
}

function maxNorm(x: Float64Array): number {
  let norm = 0;
  for (let i = 0; i < x.length; i++) if (Math.abs(x[i]) > norm) norm = Math.abs(x[i]);
  return norm;
}
