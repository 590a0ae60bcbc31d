import { type CscMatrix, fromRows, InputError } from '@superbasic/sparse-la';
import {
  checkCsc,
  checkLength,
  checkVector,
  integers,
  readBounds,
  reals,
} from '@superbasic/sparse-la/internal';
import type { QpInput, QpProblem } from '../problem.js';
import { wholeSymmetric } from './symmetric.js';

/** A checked problem in the user's units, always to be minimised. */
export interface StandardForm {
  readonly matrix: CscMatrix;
  readonly cost: Float64Array;
  readonly constant: number;
  /** Both triangles. */
  readonly hessian: CscMatrix | undefined;
  /** Of the variables and then the rows. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** -1 if the objective has been negated, and otherwise 1. */
  readonly sense: number;
  /** Names a variable, or from n on a row, for a message. */
  describe(j: number): string;
}

const KEYS = new Set<string>([
  'cost',
  'constant',
  'hessian',
  'matrix',
  'lower',
  'upper',
  'rowLower',
  'rowUpper',
  'maximize',
  'variableNames',
  'rowNames',
] satisfies (keyof QpProblem)[]);

export function standardForm(problem: QpInput, infiniteBound: number): StandardForm {
  checkScalars(problem);
  const { constant = 0, variableNames, rowNames } = problem;
  const n = countVariables(problem);
  const matrix = readMatrix('matrix', problem.matrix, n) ?? noRows(n);
  const m = matrix.rows;
  const hessian = readMatrix('hessian', problem.hessian, n, n);
  if (variableNames !== undefined) checkLength('variableNames', variableNames, n);
  if (rowNames !== undefined) checkLength('rowNames', rowNames, m);

  const lower = reals(n + m);
  const upper = reals(n + m);
  readBounds('lower', problem.lower, -Infinity, n, lower);
  readBounds('upper', problem.upper, Infinity, n, upper);
  readBounds('rowLower', problem.rowLower, -Infinity, m, lower, n);
  readBounds('rowUpper', problem.rowUpper, Infinity, m, upper, n);
  for (let j = 0; j < n + m; j++) {
    if (lower[j] <= -infiniteBound) lower[j] = -Infinity;
    if (upper[j] >= infiniteBound) upper[j] = Infinity;
  }

  const sense = problem.maximize ? -1 : 1;
  const cost = reals(n);
  for (let j = 0; problem.cost && j < n; j++) cost[j] = sense * problem.cost[j];
  return {
    matrix,
    cost,
    constant: sense * constant,
    hessian: hessian && wholeSymmetric(hessian, sense),
    lower,
    upper,
    sense,
    describe: (j) =>
      j < n ? `variable ${variableNames?.[j] ?? j}` : `row ${rowNames?.[j - n] ?? j - n}`,
  };
}

/** From the first part of the problem that shows it. */
function countVariables({ cost, hessian, matrix, lower, upper }: QpInput): number {
  if (cost !== undefined) {
    checkVector('cost', cost);
    return cost.length;
  }
  const columns = (given: QpInput['matrix']) => (isRows(given) ? given[0]?.length : given?.columns);
  const length = (bound: QpInput['lower']) =>
    typeof bound === 'object' ? bound?.length : undefined;
  const rows = isRows(hessian) ? hessian.length : hessian?.rows;
  const n = rows ?? columns(matrix) ?? length(lower) ?? length(upper);
  if (n !== undefined) return n;
  throw new InputError(
    'cost',
    'is undefined, and no matrix or bound gives the number of variables',
  );
}

function isRows(given: QpInput['matrix']): given is readonly ArrayLike<number>[] {
  return Array.isArray(given);
}

function readMatrix(name: string, given: QpInput['matrix'], columns: number, rows?: number) {
  if (!isRows(given)) {
    if (given !== undefined) checkCsc(name, given, rows, columns);
    return given;
  }
  checkLength(name, given, rows);
  for (let i = 0; i < given.length; i++) checkVector(`${name}[${i}]`, given[i], columns);
  return given.length > 0 ? fromRows(given) : undefined;
}

function checkScalars(problem: QpInput): void {
  if (typeof problem !== 'object' || problem === null) {
    throw new InputError('problem', `is ${String(problem)}, but must be an object`);
  }
  // A misspelt bound would otherwise be left out in silence.
  const unknown = Object.keys(problem).find((key) => !KEYS.has(key));
  if (unknown !== undefined) {
    throw new InputError(unknown, `is not part of a problem, which has ${[...KEYS].join(', ')}`);
  }
  const { constant = 0, maximize = false } = problem;
  if (!Number.isFinite(constant)) {
    throw new InputError('constant', `is ${String(constant)}, but must be a finite number`);
  }
  if (typeof maximize !== 'boolean') {
    throw new InputError('maximize', `is ${String(maximize)}, but must be true or false`);
  }
}

function noRows(columns: number): CscMatrix {
  const columnStart = integers(columns + 1);
  return {
    rows: 0,
    columns,
    columnStart,
    rowIndex: integers(0),
    values: reals(0),
  };
}
