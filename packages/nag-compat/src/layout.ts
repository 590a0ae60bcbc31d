import type { AsyncProblem } from '@superbasic/sqp';
import type { Shape } from './options/parameter.js';

/** What the print and basis files say of a problem that the solver does not know. */
export interface Presentation {
  readonly name?: string;
  /** An empty, free row that stands for the objective, as OBJROW does. */
  readonly objectiveRow?: number;
  /** Added to the objective when it is printed. */
  readonly objectiveShift?: number;
}

/** A problem as the files see it: the n variables, and then a slack for each of the m rows. */
export class Layout implements Shape {
  readonly name: string;
  readonly objectiveRow: number;
  readonly objectiveShift: number;
  readonly variables: number;
  readonly rows: number;
  readonly size: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A flag for each variable and row. */
  readonly isNonlinear: Uint8Array;
  readonly nonlinearVariables: number;
  readonly nonlinearRows: number;
  readonly jacobianVariables: number;
  readonly objectiveVariables: number;
  /** The pattern of the Jacobian. If it is to be detected, this is empty and all is nonlinear. */
  readonly jacobian: { readonly rows: ArrayLike<number>; readonly columns: ArrayLike<number> };

  constructor(
    readonly problem: AsyncProblem,
    infiniteBound: number,
    { name = '', objectiveRow = -1, objectiveShift = 0 }: Presentation = {},
  ) {
    const n = problem.start.length;
    const m = (problem.rowLower ?? problem.rowUpper ?? []).length;
    this.name = shortName(name);
    this.objectiveRow = objectiveRow;
    this.objectiveShift = objectiveShift;
    this.variables = n;
    this.rows = m;
    this.size = n + m;

    const bounds = (ofX: Bound, ofRows: Bound, absent: number) =>
      new Float64Array(n + m).map((_, k) => {
        const bound = (k < n ? boundAt(ofX, k) : boundAt(ofRows, k - n)) ?? absent;
        return bound * Math.sign(absent) >= infiniteBound ? absent : bound;
      });
    this.lower = bounds(problem.lower, problem.rowLower, -Infinity);
    this.upper = bounds(problem.upper, problem.rowUpper, Infinity);

    const { jacobian, evaluate, objectiveVariables } = problem;
    const flags = new Uint8Array(n + m);
    if (jacobian === 'detect') flags.fill(1);
    const denseRows = evaluate && jacobian === undefined ? m : 0;
    this.jacobian = typeof jacobian === 'object' ? jacobian : densePattern(denseRows, n);
    for (let k = 0; k < this.jacobian.rows.length; k++) {
      flags[this.jacobian.columns[k]] = flags[n + this.jacobian.rows[k]] = 1;
    }
    this.jacobianVariables = count(flags, 0, n);
    const inObjective = new Set(Array.from(objectiveVariables ?? (evaluate ? indices(n) : [])));
    for (const j of inObjective) flags[j] = 1;
    this.isNonlinear = flags;
    this.nonlinearVariables = count(flags, 0, n);
    // NAG puts the Jacobian's variables first, and counts up to the last one in the objective.
    const beyondJacobian = this.nonlinearVariables > this.jacobianVariables;
    this.objectiveVariables = beyondJacobian ? this.nonlinearVariables : inObjective.size;
    this.nonlinearRows = count(flags, n, n + m);
  }

  /** The caller's name for a variable or row, in eight characters, or else its plain name. */
  nameOf(k: number): string {
    const { variableNames, rowNames } = this.problem;
    const name = k < this.variables ? variableNames?.[k] : rowNames?.[k - this.variables];
    return name === undefined ? this.plainNameOf(k) : shortName(name);
  }

  plainNameOf(k: number): string {
    const n = this.variables;
    return k < n ? `x${String(k + 1).padStart(7)}` : `r${String(k - n + 1).padStart(7)}`;
  }

  /** How far a value lies outside its bounds. */
  violation(k: number, value: number): number {
    return Math.max(0, this.lower[k] - value, value - this.upper[k]);
  }

  /** The number and the sum of the violations above a tolerance. */
  infeasibilities(values: ArrayLike<number>, tolerance: number): { ninf: number; sinf: number } {
    let ninf = 0;
    let sinf = 0;
    for (let k = 0; k < this.size; k++) {
      const violation = this.violation(k, values[k]);
      if (!(violation > tolerance)) continue;
      ninf++;
      sinf += violation;
    }
    return { ninf, sinf };
  }

  /** cost'x. */
  linearObjective(x: ArrayLike<number>): number {
    const { cost = [] } = this.problem;
    let sum = 0;
    for (let j = 0; j < cost.length; j++) sum += cost[j] * x[j];
    return sum;
  }
}

type Bound = number | ArrayLike<number> | undefined;

const boundAt = (bound: Bound, k: number) => (typeof bound === 'object' ? bound[k] : bound);

const count = (flags: Uint8Array, from: number, to: number) =>
  flags.subarray(from, to).reduce((sum, flag) => sum + flag, 0);

export const indices = (length: number): number[] => Array.from({ length }, (_, k) => k);

function densePattern(m: number, n: number) {
  const places = new Int32Array(m * n);
  return { rows: places.map((_, k) => Math.floor(k / n)), columns: places.map((_, k) => k % n) };
}

/** As Fortran's CHARACTER(8), with blanks for control characters so that a name stays on its line. */
const shortName = (name: string) =>
  name
    .slice(0, 8)
    .replace(/[\p{Cc}\p{Cs}]/gu, ' ')
    .padEnd(8);
