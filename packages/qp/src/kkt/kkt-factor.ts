import type { CscMatrix } from '@superbasic/sparse-la';
import { type Analyses, integers, reals, SparseLdl } from '@superbasic/sparse-la/internal';
import { copyChanges } from './vectors.js';

/** Low, for little fill: refinement mends what growth spoils. */
const FIRST_THRESHOLD = 1e-8;
/** It does not mend a count of eigenvalues. The threshold then rises, as far as this. */
const STABLE_THRESHOLD = 1e-2;
const THRESHOLD_GROWTH = 1e3;
/** Regularisation keeps pivots far above this, unless repeated rows have cancelled it exactly. */
const ZERO_PIVOT = 1e-22;
/** A factor of this many flops for each entry of the matrix takes far longer than an analysis. */
const DEAR_FLOPS = 5000;
/** The least share of blank entries that is worth an analysis. */
const BLANK_SHARE = 0.1;

/** An analysis of some of a matrix's entries: entry k of `values` is its entry `places[k]`. */
interface Pruned {
  readonly ldl: SparseLdl;
  readonly places: Int32Array;
  readonly values: Float64Array;
  /** The rows and columns that it has room for. */
  readonly kept: Uint8Array;
}

/**
 * The factor of a KKT matrix in which some rows and columns are blank. As a rule they are carried
 * along as zeros, under one analysis. Where the factor is dear, the rest gets an analysis of its own.
 */
export class KktFactor {
  private last: SparseLdl | undefined = undefined;
  private analysed: SparseLdl | undefined = undefined;
  /** The factorisations made, with those abandoned for their inertia. */
  count = 0;
  /** The values last factorised, and whether that succeeded. */
  private readonly factorized: Float64Array;
  private succeeded = false;
  private threshold = FIRST_THRESHOLD;
  private deadline = Infinity;
  private pruned: Pruned | undefined = undefined;

  constructor(
    private readonly matrix: CscMatrix,
    private readonly known?: Analyses,
  ) {
    this.factorized = reals(matrix.values.length);
  }

  /** Analysed at its first use, by when the deadline is known. */
  get whole(): SparseLdl {
    this.analysed ??= new SparseLdl(this.matrix, this.deadline, this.known);
    return this.analysed;
  }

  /** The one last factorised. */
  get ldl(): SparseLdl {
    return this.last ?? this.whole;
  }

  begin(deadline: number): void {
    this.deadline = deadline;
    this.threshold = FIRST_THRESHOLD;
  }

  /** Asks for stabler pivots in the rest of this solve. False if they cannot be stabler. */
  raiseThreshold(growth = THRESHOLD_GROWTH): boolean {
    if (this.threshold === STABLE_THRESHOLD) return false;
    this.threshold = Math.min(growth * this.threshold, STABLE_THRESHOLD);
    this.succeeded = false;
    return true;
  }

  /** `live` is zero for the blank rows. False past `maxNegative` negative pivots or the deadline. */
  factorize(live: Float64Array, maxNegative: number): boolean {
    const { threshold, deadline } = this;
    const { values } = this.matrix;
    // A second-order correction, or a QP with new bounds or costs, often has the same matrix.
    if (!copyChanges(values, this.factorized) && this.succeeded) return true;
    this.count++;
    const isDear = this.whole.predictedFlops > DEAR_FLOPS * values.length;
    const pruned = isDear ? this.prunedFor(live) : undefined;
    pruned?.places.forEach((place, k) => {
      pruned.values[k] = values[place];
    });
    this.last = pruned?.ldl ?? this.whole;
    const options = { threshold, zeroTolerance: ZERO_PIVOT, maxNegative, deadline };
    this.succeeded = this.ldl.factorize(pruned?.values ?? values, options);
    return this.succeeded;
  }

  private prunedFor(live: Float64Array): Pruned | undefined {
    const { columns, columnStart, rowIndex } = this.matrix;
    const places: number[] = [];
    const starts = integers(columns + 1);
    for (let j = 0; j < columns; j++) {
      for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
        if (rowIndex[k] === j || (live[j] !== 0 && live[rowIndex[k]] !== 0)) places.push(k);
      }
      starts[j + 1] = places.length;
    }
    const fits = (entries: number) => places.length > (1 - BLANK_SHARE) * entries;
    if (fits(rowIndex.length)) return undefined;
    const last = this.pruned;
    if (last && fits(last.places.length) && live.every((scale, j) => !scale || last.kept[j]))
      return last;
    const rows = Int32Array.from(places, (place) => rowIndex[place]);
    this.pruned = {
      ldl: new SparseLdl({ columns, columnStart: starts, rowIndex: rows }, this.deadline),
      places: Int32Array.from(places),
      values: reals(places.length),
      kept: Uint8Array.from(live, (scale) => Number(scale !== 0)),
    };
    return this.pruned;
  }
}
