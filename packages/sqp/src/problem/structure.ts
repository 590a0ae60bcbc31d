import { type CscMatrix, InputError, type Pattern } from '@superbasic/sparse-la';
import {
  Analyses,
  bytes,
  checkLength,
  checkPattern,
  checkRoom,
  checkVector,
  fromPattern,
  integers,
  readBounds,
  reals,
} from '@superbasic/sparse-la/internal';
import type { Settings } from '../options.js';
import { indicesOf } from '../vectors.js';
import { checkKeys } from './slips.js';
import type { AsyncProblem } from './statement.js';

/** The bounds of the n variables and then the m rows, in the caller's units. */
export interface Box {
  readonly n: number;
  readonly m: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** All that is constant about a problem, checked and in typed arrays. */
export interface Structure extends Box {
  readonly source: AsyncProblem;
  /** The solver minimises sign * objective. It is 0 when only a feasible point is sought. */
  readonly sign: number;
  readonly cost: Float64Array;
  /** A, on the union of its pattern and the Jacobian's. */
  readonly linear: CscMatrix;
  /** The pattern of the Jacobian of c, and where each entry goes in `linear`'s. */
  readonly jacobian: Pattern;
  readonly jacobianPlaces: Int32Array;
  readonly isNonlinearRow: Uint8Array;
  readonly nonlinearRows: Int32Array;
  readonly objectiveVariables: Int32Array;
  /** Those on which f or c depends. */
  readonly nonlinearVariables: Int32Array;
  /** Whether it is a linear or quadratic program. */
  readonly isQuadratic: boolean;
  /** The methods and the verifier factorise matrices of the same few patterns. */
  readonly analyses: Analyses;
}

/** An entry of the Jacobian is held in several points, and in the subproblem's matrix. */
const DENSE_ENTRY_BYTES = 100;
const NO_ENTRIES = { rows: [], columns: [], values: [] };

export function boxOf(problem: AsyncProblem, settings: Settings): Box {
  if (typeof problem !== 'object' || problem === null) {
    throw new InputError('problem', 'must be an object');
  }
  checkKeys(problem);
  checkVector('start', problem.start);
  const rowBounds = problem.rowLower ?? problem.rowUpper ?? [];
  checkLength(problem.rowLower === undefined ? 'rowUpper' : 'rowLower', rowBounds);
  const n = problem.start.length;
  const m = rowBounds.length;
  const lower = reals(n + m);
  const upper = reals(n + m);
  readBounds('lower', problem.lower, -Infinity, n, lower);
  readBounds('upper', problem.upper, Infinity, n, upper);
  readBounds('rowLower', problem.rowLower, -Infinity, m, lower, n);
  readBounds('rowUpper', problem.rowUpper, Infinity, m, upper, n);
  for (let j = 0; j < n + m; j++) {
    if (lower[j] > upper[j]) {
      const fault = `is ${lower[j]}, which is above its upper bound ${upper[j]}`;
      throw j < n ? new InputError('lower', fault, j) : new InputError('rowLower', fault, j - n);
    }
    if (lower[j] <= -settings.infiniteBound) lower[j] = -Infinity;
    if (upper[j] >= settings.infiniteBound) upper[j] = Infinity;
  }
  checkDescriptions(problem, n, m);
  return { n, m, lower, upper };
}

function checkDescriptions(problem: AsyncProblem, n: number, m: number): void {
  const { variableNames, rowNames, startMultipliers, cost, constant, evaluate } = problem;
  if (variableNames) checkLength('variableNames', variableNames, n);
  if (rowNames) checkLength('rowNames', rowNames, m);
  if (startMultipliers) checkVector('startMultipliers', startMultipliers, m);
  if (cost !== undefined) checkVector('cost', cost, n);
  if (constant !== undefined && !Number.isFinite(constant)) {
    throw new InputError('constant', `is ${constant}, but must be a finite number`);
  }
  if (evaluate && n === 0)
    throw new InputError('start', 'is empty, so the functions have no variables');
  if (evaluate !== undefined && typeof evaluate !== 'function') {
    throw new InputError('evaluate', 'must be a function');
  }
}

/** `detected` is the Jacobian's pattern, if the problem left that to the solver. */
export function structureOf(
  problem: AsyncProblem,
  box: Box,
  settings: Settings,
  detected?: Pattern,
): Structure {
  const { n, m, lower, upper } = box;
  const jacobian = detected ?? jacobianPattern(problem, n, m);
  const isNonlinearRow = bytes(m);
  const isNonlinear = objectiveFlags(problem, n);
  const objectiveVariables = indicesOf(isNonlinear);
  for (let k = 0; k < jacobian.rows.length; k++) {
    isNonlinearRow[jacobian.rows[k]] = 1;
    isNonlinear[jacobian.columns[k]] = 1;
  }
  const nonlinearVariables = indicesOf(isNonlinear);
  if (nonlinearVariables.length > 0 && !problem.evaluate) {
    throw new InputError('evaluate', 'is missing, but the problem has nonlinear parts');
  }

  const cost = reals(n);
  if (problem.cost) cost.set(problem.cost);
  const hasObjective = objectiveVariables.length > 0 || cost.some((entry) => entry !== 0);
  const sign = settings.feasiblePoint || !hasObjective ? 0 : problem.maximize ? -1 : 1;
  const nonlinearRows = indicesOf(isNonlinearRow);
  const isQuadratic =
    sign !== 0 &&
    nonlinearRows.length === 0 &&
    (nonlinearVariables.length === 0 ||
      (settings.hessian !== 'quasi-newton' && problem.hessian?.constant === true));
  if (settings.hessian === 'exact' && nonlinearVariables.length > 0 && !problem.hessian) {
    throw new InputError('hessian', 'is missing, but options.hessian is "exact"');
  }
  const { matrix, places } = mergeLinear(problem, jacobian, n, m);
  return {
    n,
    m,
    lower,
    upper,
    source: problem,
    sign,
    cost,
    linear: matrix,
    jacobian,
    jacobianPlaces: places,
    isNonlinearRow,
    nonlinearRows,
    isQuadratic,
    objectiveVariables,
    nonlinearVariables,
    analyses: problem.analyses instanceof Analyses ? problem.analyses : new Analyses(),
  };
}

function jacobianPattern({ jacobian, evaluate }: AsyncProblem, n: number, m: number): Pattern {
  if (jacobian !== undefined) {
    checkPattern('jacobian', jacobian as Pattern, m, n);
    return jacobian as Pattern;
  }
  if (!evaluate) return NO_ENTRIES;
  checkRoom(DENSE_ENTRY_BYTES * m * n, 'Without a pattern in `jacobian`, the dense Jacobian');
  const rows = integers(m * n);
  const columns = integers(m * n);
  for (let k = 0; k < m * n; k++) {
    rows[k] = Math.floor(k / n);
    columns[k] = k % n;
  }
  return { rows, columns };
}

function objectiveFlags({ objectiveVariables, evaluate }: AsyncProblem, n: number): Uint8Array {
  const flags = bytes(n);
  if (objectiveVariables === undefined) return flags.fill(evaluate ? 1 : 0);
  checkLength('objectiveVariables', objectiveVariables);
  for (let k = 0; k < objectiveVariables.length; k++) {
    const j = objectiveVariables[k];
    if (!Number.isInteger(j) || j < 0 || j >= n) {
      throw new InputError(
        'objectiveVariables',
        `is ${j}, but must be a whole number, at least 0 and below ${n}`,
        k,
      );
    }
    flags[j] = 1;
  }
  return flags;
}

/** A on the union of both patterns. The Jacobian's entries come first among the places. */
function mergeLinear(
  { linear = NO_ENTRIES }: AsyncProblem,
  jacobian: Pattern,
  n: number,
  m: number,
) {
  checkPattern('linear', linear, m, n);
  checkVector('linear.values', linear.values, linear.rows.length);
  const offset = jacobian.rows.length;
  const placed = fromPattern(m, n, {
    rows: joined(jacobian.rows, linear.rows),
    columns: joined(jacobian.columns, linear.columns),
  });
  for (let k = 0; k < linear.values.length; k++) {
    placed.matrix.values[placed.places[offset + k]] += linear.values[k];
  }
  return placed;
}

export function joined(first: ArrayLike<number>, second: ArrayLike<number>): Int32Array {
  const both = integers(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
