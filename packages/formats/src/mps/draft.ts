import type { QpProblem } from '@superbasic/qp';
import { type CscMatrix, fromTriplets } from '@superbasic/sparse-la';
import { Entries } from '../entries.js';
import { counted, relaxedWarning } from '../format-error.js';

/** The problem in an MPS or QPS file, as `solveQp` takes it. */
export interface MpsProblem extends QpProblem {
  readonly cost: Float64Array;
  readonly constant: number;
  /** The lower triangle of Q, if the file has one. */
  readonly hessian?: CscMatrix;
  readonly matrix: CscMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly maximize: boolean;
  readonly variableNames: readonly string[];
  readonly rowNames: readonly string[];
}

/** What `readMps` returns. */
export interface MpsFile {
  /** From the NAME line. */
  readonly name: string;
  readonly problem: MpsProblem;
  /** What was left out or interpreted, a sentence each. */
  readonly warnings: readonly string[];
}

/** What the sections have said so far. NaN stands for a value that has not been given. */
export class Draft {
  name = '';
  maximize = false;
  constant = 0;
  readonly rowNames: string[] = [];
  readonly rowTypes: string[] = [];
  readonly rightSides: number[] = [];
  readonly ranges: number[] = [];
  readonly variableNames: string[] = [];
  readonly cost: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly matrix = new Entries();
  /** The lower triangle, or half of each entry of the whole matrix. */
  readonly hessian = new Entries();
  readonly integers = new Set<number>();
  readonly warnings = new Set<string>();
  freeRows = 0;
  repeats = 0;

  finish(): MpsFile {
    const n = this.cost.length;
    const matrix = this.compressed(this.matrix, this.rowNames.length);
    const hessian = this.hessian.count ? fromTriplets(n, n, this.hessian.triplets()) : undefined;
    const problem = {
      cost: new Float64Array(this.cost).map((cost) => cost || 0),
      constant: this.constant,
      hessian,
      matrix,
      ...this.variableBounds(),
      ...this.rowBounds(),
      maximize: this.maximize,
      variableNames: this.variableNames,
      rowNames: this.rowNames,
    };
    const { warnings, integers, freeRows, repeats } = this;
    if (integers.size) warnings.add(relaxedWarning(integers.size));
    if (freeRows) warnings.add(`left out ${counted(freeRows, 'N row')} besides the objective`);
    if (repeats)
      warnings.add(`added ${counted(repeats, 'repeated coefficient')} to the earlier value`);
    return { name: this.name, problem, warnings: [...warnings] };
  }

  private compressed(entries: Entries, rows: number): CscMatrix {
    const matrix = fromTriplets(rows, this.cost.length, entries.triplets());
    this.repeats += entries.count - matrix.columnStart[matrix.columns];
    return matrix;
  }

  private variableBounds() {
    const upper = new Float64Array(this.upper);
    let freed = 0;
    const lower = new Float64Array(this.lower).map((bound, j) => {
      if (!Number.isNaN(bound)) return bound;
      if (upper[j] >= 0) return 0;
      freed++;
      return -Infinity;
    });
    if (freed) {
      this.warnings.add(
        `took the lower bound as -infinity for ${counted(freed, 'variable')} with a negative UP and no LO`,
      );
    }
    return { lower, upper };
  }

  private rowBounds() {
    const rowLower = new Float64Array(this.rowTypes.length);
    const rowUpper = new Float64Array(this.rowTypes.length);
    this.rowTypes.forEach((type, i) => {
      const side = this.rightSides[i];
      const range = this.ranges[i];
      const width = Number.isNaN(range) ? (type === 'E' ? 0 : Infinity) : Math.abs(range);
      const extendsDown = type === 'L' || (type === 'E' && range < 0);
      const otherSide = extendsDown ? -width : width;
      const far = width === Infinity ? otherSide : side + otherSide;
      rowLower[i] = extendsDown ? far : side;
      rowUpper[i] = extendsDown ? side : far;
    });
    return { rowLower, rowUpper };
  }
}
