import {
  type CscMatrix,
  factorLdl,
  fromTriplets,
  InputError,
  type LdlFactors,
  multiply,
  multiplyTransposed,
} from '@superbasic/sparse-la';
import type { Problem, Result } from '@superbasic/sqp';

/** Rounding leaves pivots of about this size where constraints are dependent. */
const ZERO_PIVOT = 1e-12;
/** A larger relative residual means that the equations have no solution. */
const CONSISTENT = 1e-7;

export const largest = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

class Entries {
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  readonly values: number[] = [];

  add(row: number, column: number, value: number): void {
    if (!Number.isFinite(value))
      throw new InputError('the solution', 'has an undefined derivative');
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
  }
}

/**
 * The factor of [H A'; A 0] at a solution. H is the Hessian of the Lagrangian, and A holds the
 * gradients of the active constraints. Constraints count the variables' bounds and then the rows.
 */
export class Kkt {
  /** The gradients of all the constraints, as rows. */
  readonly gradients: CscMatrix;
  private readonly lower: CscMatrix;
  private readonly factors: LdlFactors;

  constructor(problem: Problem, solved: Result, active: readonly number[]) {
    const n = solved.x.length;
    const all = n + solved.rows.length;
    const gradients = gradientEntries(problem, solved);
    this.gradients = fromTriplets(all, n, gradients);
    const entries = hessianEntries(problem, solved);
    const place = new Map(active.map((k, order) => [k, n + order]));
    gradients.rows.forEach((k, p) => {
      const row = place.get(k);
      if (row !== undefined) entries.add(row, gradients.columns[p], gradients.values[p]);
    });
    this.lower = fromTriplets(n + active.length, n + active.length, entries);
    this.factors = factorLdl(this.lower, { zeroTolerance: ZERO_PIVOT });
  }

  /** Nothing if there is no solution. */
  solve(right: Float64Array): Float64Array | undefined {
    if (!right.every(Number.isFinite)) return undefined;
    const solution = this.factors.solve(right);
    if (this.factors.inertia.zero === 0) return solution;
    const residual = this.times(solution).map((value, k) => value - right[k]);
    return largest(residual) <= CONSISTENT * largest(right) ? solution : undefined;
  }

  /** A generic vector of the null space, with entries near 1; or nothing if there is none. */
  nullVector(): Float64Array | undefined {
    if (this.factors.inertia.zero === 0) return undefined;
    const probe = Float64Array.from({ length: this.lower.rows }, (_, k) => 2 + Math.sin(k * k + 1));
    return this.factors.solve(this.times(probe)).map((value, k) => probe[k] - value);
  }

  private times(vector: Float64Array): Float64Array {
    const { lower } = this;
    const mirrored = multiplyTransposed(lower, vector);
    return multiply(lower, vector).map(
      (value, k) => value + mirrored[k] - diagonalOf(lower, k) * vector[k],
    );
  }
}

function diagonalOf({ columnStart, rowIndex, values }: CscMatrix, j: number): number {
  const p = columnStart[j];
  return p < columnStart[j + 1] && rowIndex[p] === j ? values[p] : 0;
}

function gradientEntries(problem: Problem, { x, rows }: Result): Entries {
  const { linear, jacobian: pattern } = problem;
  const n = x.length;
  const entries = new Entries();
  for (let j = 0; j < n; j++) entries.add(j, j, 1);
  for (let p = 0; linear && p < linear.rows.length; p++) {
    entries.add(n + linear.rows[p], linear.columns[p], linear.values[p]);
  }
  if (typeof pattern !== 'object') return entries;
  const jacobian = new Float64Array(pattern.rows.length);
  const out = { objective: 0, constraints: rows.slice(), gradient: x.slice(), jacobian };
  problem.evaluate?.(x, out, true);
  for (let p = 0; p < jacobian.length; p++) {
    entries.add(n + pattern.rows[p], pattern.columns[p], jacobian[p]);
  }
  return entries;
}

function hessianEntries({ evaluate, hessian }: Problem, { x, multipliers }: Result): Entries {
  const entries = new Entries();
  if (!evaluate) return entries;
  if (!hessian) throw new InputError('the model', 'has too large a Hessian for sensitivities');
  const { rows, columns } = hessian;
  const values = new Float64Array(rows.length);
  hessian.evaluate(
    x,
    1,
    multipliers.map((multiplier) => -multiplier),
    values,
  );
  for (let p = 0; p < values.length; p++) {
    entries.add(Math.max(rows[p], columns[p]), Math.min(rows[p], columns[p]), values[p]);
  }
  return entries;
}
