import type { CscMatrix } from '@superbasic/sparse-la';
import {
  type Analyses,
  integers,
  type LowerPattern,
  reals,
  SparseLdl,
} from '@superbasic/sparse-la/internal';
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
/** The least share of blank entries that is worth an analysis, and of flops that is worth a factor. */
const BLANK_SHARE = 0.1;

/** Some of a matrix's entries: entry k of `pattern` is its entry `places[k]`. */
interface Entries {
  readonly pattern: LowerPattern;
  readonly places: Int32Array;
}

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

  get isDear(): boolean {
    return this.whole.predictedFlops > DEAR_FLOPS * this.matrix.values.length;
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
    const pruned = this.isDear ? this.prunedFor(live) : undefined;
    pruned?.places.forEach((place, k) => {
      pruned.values[k] = values[place];
    });
    this.last = pruned?.ldl ?? this.whole;
    const options = { threshold, zeroTolerance: ZERO_PIVOT, maxNegative, deadline };
    this.succeeded = this.ldl.factorize(pruned?.values ?? values, options);
    return this.succeeded;
  }

  /** Plans for rows that are to stay blank, in the last factor's order. False if that saves little. */
  narrowTo(live: Float64Array): boolean {
    const { ldl } = this;
    const pruned = prune(this.entriesIn(live), live, (part) => ldl.restrictedTo(part));
    if (pruned.ldl.predictedFlops > (1 - BLANK_SHARE) * ldl.predictedFlops) return false;
    this.pruned = pruned;
    return true;
  }

  private prunedFor(live: Float64Array): Pruned | undefined {
    const entries = this.entriesIn(live);
    const fits = (count: number) => entries.places.length > (1 - BLANK_SHARE) * count;
    const last = this.pruned;
    if (last && fits(last.places.length) && live.every((scale, j) => !scale || last.kept[j]))
      return last;
    if (fits(this.matrix.values.length)) return undefined;
    this.pruned = prune(entries, live, (part) => new SparseLdl(part, this.deadline));
    return this.pruned;
  }

  /** The diagonal, and the entries whose row and column are both live. */
  private entriesIn(live: Float64Array): Entries {
    const { columns, columnStart, rowIndex } = this.matrix;
    const places = integers(rowIndex.length);
    const rows = integers(rowIndex.length);
    const starts = integers(columns + 1);
    let count = 0;
    for (let j = 0; j < columns; j++) {
      for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
        if (rowIndex[k] !== j && (live[j] === 0 || live[rowIndex[k]] === 0)) continue;
        rows[count] = rowIndex[k];
        places[count++] = k;
      }
      starts[j + 1] = count;
    }
    const pattern = { columns, columnStart: starts, rowIndex: rows.subarray(0, count) };
    return { pattern, places: places.subarray(0, count) };
  }
}

function prune(
  { pattern, places }: Entries,
  live: Float64Array,
  analyse: (pattern: LowerPattern) => SparseLdl,
): Pruned {
  const kept = Uint8Array.from(live, (scale) => Number(scale !== 0));
  return { ldl: analyse(pattern), places, values: reals(places.length), kept };
}
