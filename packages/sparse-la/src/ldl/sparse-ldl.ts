import { MemoryError } from '../memory-error.js';
import { Analyses } from './analyses.js';
import { type Analysis, analyse, analyseInOrder } from './analysis.js';
import type { Inertia } from './block-diagonal.js';
import { graphOf, type LowerPattern } from './graph.js';
import { findMates } from './mates.js';
import { NumericFactor } from './numeric-factor.js';

/** How pivots are chosen. Both settings apply to the matrix with its rows scaled to a size of 1. */
export interface LdlOptions {
  /** From 0 to 0.5: entries of L stay within 1 / threshold. Lower is sparser. Default 0.01. */
  readonly threshold?: number;
  /** A column with no entry above this when its turn comes is a zero pivot. Default 1e-14. */
  readonly zeroTolerance?: number;
}

export interface FactorizeOptions extends LdlOptions {
  /** Give up as soon as there are more negative eigenvalues than this. */
  readonly maxNegative?: number;
  /** Give up after this time on the clock of `performance.now()`. */
  readonly deadline?: number;
}

/** An analysis takes about as long as this many flops for each row and each entry. */
const ANALYSIS_COST = 1000;

/**
 * K = L D L' for a sparse symmetric K that may be indefinite or singular, with rows and columns
 * permuted. One analysis of the pattern serves any number of factorisations. Nothing is checked.
 */
export class SparseLdl {
  readonly size: number;
  private analysis: Analysis;
  private numericFactor: NumericFactor | undefined = undefined;
  /** The flops that delayed pivots have cost, and how many would pay for a new analysis. */
  private wasted = 0;
  private patience: number;

  /**
   * Analyses the pattern of K's lower triangle, which it keeps. Diagonal entries may be absent.
   * Past the deadline it settles for the rows' given order, until a factorisation has time for more.
   */
  constructor(
    private readonly pattern: LowerPattern,
    deadline = Infinity,
    known: Pick<Analyses, 'of'> = new Analyses(),
  ) {
    this.size = pattern.columns;
    this.analysis = known.of(pattern, deadline);
    this.patience = ANALYSIS_COST * (this.size + pattern.columnStart[this.size]);
  }

  /** The entries of L below its diagonal, if no pivot is delayed. */
  get predictedEntries(): number {
    return this.analysis.entries;
  }

  /** The multiplications and additions in a factorisation, if no pivot is delayed. */
  get predictedFlops(): number {
    return this.analysis.flops;
  }

  /** Of the latest factorisation, as far as it went. */
  get inertia(): Inertia {
    const { positive = 0, negative = 0, zero = 0 } = this.numericFactor?.factors.blocks ?? {};
    return { positive, negative, zero };
  }

  /** The numbers that the latest factor takes, with the zeros in its dense blocks. */
  get storedEntries(): number {
    return this.numericFactor?.factors.storage.factorEnd ?? 0;
  }

  /**
   * Factorises the matrix with these values, in the pattern's order. Returns false if it gave up at
   * `maxNegative` or the deadline, and then there is no factor to solve with.
   * @throws MemoryError if the factor needs more than 4 GB, or more than can be allocated.
   */
  factorize(values: ArrayLike<number>, options: FactorizeOptions = {}): boolean {
    const {
      threshold = 0.01,
      zeroTolerance = 1e-14,
      maxNegative = this.size,
      deadline = Infinity,
    } = options;
    this.numericFactor?.factors.blocks.clear();
    if (hasPassed(deadline)) return false;
    if (this.analysis.isLate) {
      this.analysis = analyse(this.pattern, graphOf(this.pattern), deadline);
      if (this.analysis.isLate) return false;
    }
    if (this.wasted > this.patience) this.reorder(Math.max(threshold, zeroTolerance), deadline);
    const { matrix, factors } = this.numeric;
    matrix.load(values);
    const done = factors.factorize(
      matrix.values,
      Math.min(threshold, 0.5),
      zeroTolerance,
      maxNegative,
      deadline,
    );
    if (factors.wastedFlops > this.analysis.flops / 2) this.wasted += factors.wastedFlops;
    return done;
  }

  /** The rows whose latest pivots were below `size`: each all but depends on rows before it. */
  dependentRows(size: number): number[] {
    const { tree, factors } = this.numeric;
    return factors.blocks.smallPivots(size).map((v) => tree.order[v]);
  }

  /** A factor for some of K's entries, in this one's order, so that it can have no more fill. */
  restrictedTo(part: LowerPattern): SparseLdl {
    const of = () => analyseInOrder(part, graphOf(part), this.analysis.tree?.order);
    return new SparseLdl(part, Infinity, { of });
  }

  /** Overwrites x with K⁻¹x. A zero pivot contributes nothing, so a consistent system is solved. */
  solve(x: Float64Array): void {
    this.numeric.solve(x);
  }

  /**
   * Solves K x = b, where x may be b, and refines x until the backward error is within `tolerance`
   * or stops falling. Returns that error: |b - K x| / (|b| + |x|) in the scaled system's max norm.
   */
  solveRefined(b: ArrayLike<number>, x: Float64Array, tolerance = 1e-14, maxSteps = 10): number {
    return this.numeric.solveRefined(b, x, tolerance, maxSteps);
  }

  /** Made at the first need, so that a caller may read the predictions and go no further. */
  private get numeric(): NumericFactor {
    const { tree, entries } = this.analysis;
    if (!tree) throw new MemoryError(8 * entries);
    this.numericFactor ??= new NumericFactor(tree);
    return this.numericFactor;
  }

  /** The pattern does not show which diagonals are too weak to be pivots. The last values do. */
  private reorder(weak: number, deadline: number): void {
    const { tree, matrix, factors } = this.numeric;
    const graph = graphOf(this.pattern);
    const mates = findMates(graph, tree, matrix.values, weak);
    const analysis = analyse(this.pattern, graph, deadline, mates);
    this.wasted = 0;
    this.patience *= 4;
    if (!analysis.tree || analysis.flops >= this.analysis.flops + factors.wastedFlops) return;
    this.analysis = analysis;
    this.numericFactor = undefined;
  }
}

function hasPassed(deadline: number): boolean {
  return deadline < Infinity && performance.now() > deadline;
}
