import { type CscMatrix, InputError, type Triplets } from '@superbasic/sparse-la';
import {
  checkLength,
  checkPattern,
  checkRoom,
  checkVector,
  fromPattern,
  type PlacedMatrix,
  readBounds,
  refreshValues,
} from '@superbasic/sparse-la/internal';
import type { Options } from '@superbasic/sqp';
import { clamp } from '@superbasic/sqp/internal';
import { norm } from './vectors.js';

/** A row of derivatives for each value, or just the nonzeros, in the same places at every call. */
export type JacobianValue = readonly ArrayLike<number>[] | Triplets;

/** A function from parameters to a list of values. */
export interface VectorFunction {
  /** The caller's name for it, for errors. */
  readonly name: string;
  readonly start: ArrayLike<number>;
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  values(p: Float64Array): ArrayLike<number>;
  jacobian?(p: Float64Array): JacobianValue;
  /** Of the values' squares. Values and Jacobian are given out times their roots. */
  readonly weights?: ArrayLike<number>;
}

/** A warm start replaces the problem's own. */
export function startOf(start: ArrayLike<number>, { warmStart }: Options): ArrayLike<number> {
  checkVector('start', start);
  if (warmStart === undefined) return start;
  checkVector('options.warmStart.x', warmStart?.x, start.length);
  return warmStart.x;
}

export const isSame = (a: Float64Array | undefined, b: Float64Array) =>
  a?.every((v, j) => v === b[j]);

/** The caller's function and Jacobian, checked and counted. The last of each is remembered. */
export class Residuals {
  readonly n: number;
  readonly m: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Within the bounds. */
  readonly start: Float64Array;
  /** The values' norm there. */
  readonly firstSize: number;
  calls = 0;
  /** Whether differences are central. */
  precise = false;
  private valuesPoint: Float64Array | undefined = undefined;
  private values: Float64Array | undefined = undefined;
  protected jacobianPoint: Float64Array | undefined = undefined;
  protected matrix: CscMatrix | undefined = undefined;
  private placed: (PlacedMatrix & Triplets) | undefined = undefined;
  private readonly roots: Float64Array | undefined;

  constructor(private readonly source: VectorFunction) {
    const { name, start } = source;
    if (start.length === 0) throw new InputError('start', 'is empty, so there is nothing to find');
    if (typeof source.values !== 'function') throw new InputError(name, 'must be a function');
    if (source.jacobian !== undefined && typeof source.jacobian !== 'function')
      throw new InputError('jacobian', 'must be a function');
    const n = start.length;
    const [lower, upper] = [new Float64Array(n), new Float64Array(n)];
    readBounds('lower', source.lower, -Infinity, n, lower);
    readBounds('upper', source.upper, Infinity, n, upper);
    const crossed = lower.findIndex((bound, j) => bound > upper[j]);
    if (crossed >= 0)
      throw new InputError(
        'lower',
        `is ${lower[crossed]}, which is above its upper bound ${upper[crossed]}`,
        crossed,
      );
    [this.n, this.lower, this.upper] = [n, lower, upper];
    this.start = Float64Array.from(start, (value, j) => clamp(value, lower[j], upper[j]));
    const first = this.at(this.start);
    if (first.length === 0) throw new InputError(name, 'returned no values');
    this.m = first.length;
    this.roots = source.weights && rootsOf(source.weights, this.m);
    this.firstSize = norm(this.weigh(first));
  }

  /** The most calls that one Jacobian takes, unless its intervals need mending. */
  get callsForJacobian(): number {
    return 0;
  }

  /** The relative error of the values, and of the last Jacobian. */
  get precision(): number {
    return Number.EPSILON;
  }

  get jacobianError(): number {
    return 0;
  }

  /** The array is not reused. */
  at(p: Float64Array): Float64Array {
    if (this.values && isSame(this.valuesPoint, p)) return this.values;
    return this.remember(p, this.call(p));
  }

  remember(p: Float64Array, values: Float64Array): Float64Array {
    this.valuesPoint = p.slice();
    this.values = values;
    return values;
  }

  /** The matrix is reused by the next call at another point. */
  jacobianAt(p: Float64Array): CscMatrix {
    if (this.matrix && isSame(this.jacobianPoint, p)) return this.matrix;
    this.matrix = this.read(this.source.jacobian?.(p.slice()) as JacobianValue);
    this.weigh(this.matrix.values, this.matrix.rowIndex);
    this.jacobianPoint = p.slice();
    return this.matrix;
  }

  /** The values at a point as the caller gave them. */
  unweighted(p: Float64Array): Float64Array {
    const { roots } = this;
    if (!roots?.includes(0))
      return this.at(p).map((value, i) => (roots ? value / roots[i] : value));
    this.calls++;
    return Float64Array.from(this.source.values(p.slice()));
  }

  /** The values whose weight is not 0. */
  counted(p: Float64Array): Float64Array {
    const { roots } = this;
    return roots ? this.at(p).filter((_, i) => roots[i] > 0) : this.at(p);
  }

  /** Intervals and noise that were learnt in one place may mislead in another. Returns the undoing. */
  forgetDifferences(): () => void {
    return () => {};
  }

  forgetFalseNoise(_p: Float64Array): void {}

  /** The same function afresh from p, where a parameter may be `held`. Its calls count here too. */
  from(p: Float64Array, held?: number): Residuals {
    const { source } = this;
    const [lower, upper] = [this.lower, this.upper].map((bounds) =>
      bounds.map((bound, j) => (j === held ? p[j] : bound)),
    );
    const values = (q: Float64Array) => {
      this.calls++;
      return source.values(q);
    };
    return this.like({ ...source, start: p, lower, upper, values });
  }

  protected like(source: VectorFunction): Residuals {
    return new Residuals(source);
  }

  protected call(p: Float64Array): Float64Array {
    const { name } = this.source;
    const given = this.source.values(p.slice());
    this.calls++;
    if (typeof given?.length !== 'number' || typeof given === 'string')
      throw new InputError(
        name,
        `returned ${given instanceof Promise ? 'a promise' : typeof given}, not an array`,
      );
    if (this.values && given.length !== this.m)
      throw new InputError(name, `returned ${given.length} values, but ${this.m} at the start`);
    const values = new Float64Array(given.length);
    for (let i = 0; i < values.length; i++) {
      const value = given[i];
      if (typeof value !== 'number')
        throw new InputError(name, `returned ${typeof value} at place ${i}, not a number`);
      values[i] = value;
    }
    return this.weigh(values);
  }

  private weigh(values: Float64Array, rows?: Int32Array): Float64Array {
    const { roots } = this;
    for (let k = 0; roots && k < values.length; k++) {
      // A value with no weight is left out, even if it is NaN.
      const root = roots[rows ? rows[k] : k];
      values[k] = root && root * values[k];
    }
    return values;
  }

  private read(given: JacobianValue): CscMatrix {
    const { m, n } = this;
    if (given && 'columns' in given) return this.readTriplets(given);
    checkLength('jacobian', given, m);
    const matrix = this.matrix && !this.placed ? this.matrix : this.denseMatrix();
    for (let i = 0; i < m; i++) {
      const row = given[i];
      if (row?.length !== n) checkLength(`jacobian[${i}]`, row, n);
      for (let j = 0; j < n; j++) matrix.values[j * m + i] = row[j];
    }
    return matrix;
  }

  private readTriplets(given: Triplets): CscMatrix {
    checkPattern('jacobian', given, this.m, this.n);
    checkLength('jacobian.values', given.values, given.rows.length);
    this.placed ??= {
      ...fromPattern(this.m, this.n, given),
      rows: Int32Array.from(given.rows),
      columns: Int32Array.from(given.columns),
      values: [],
    };
    const { rows, columns } = this.placed;
    for (let k = 0; k < Math.max(rows.length, given.rows.length); k++) {
      if (rows[k] !== given.rows[k] || columns[k] !== given.columns[k])
        throw new InputError(
          'jacobian.rows',
          'names another place than at the start. Keep the entries, even when they are 0',
          k,
        );
    }
    refreshValues(this.placed, given.values);
    return this.placed.matrix;
  }

  protected denseMatrix(): CscMatrix {
    const { m, n } = this;
    checkRoom(32 * m * n, 'Without a sparse `jacobian`, the dense one');
    const rowIndex = new Int32Array(m * n);
    for (let j = 0; j < n; j++) for (let i = 0; i < m; i++) rowIndex[j * m + i] = i;
    const columnStart = new Int32Array(n + 1).map((_, j) => j * m);
    return { rows: m, columns: n, columnStart, rowIndex, values: new Float64Array(m * n) };
  }
}

function rootsOf(weights: ArrayLike<number>, count: number): Float64Array {
  checkVector('weights', weights, count);
  return Float64Array.from(weights, (weight, i) => {
    if (weight < 0) throw new InputError('weights', `is ${weight}, but must be 0 or more`, i);
    return Math.sqrt(weight);
  });
}
