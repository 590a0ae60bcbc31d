import type { CscMatrix } from '@superbasic/sparse-la';
import { addProduct } from '@superbasic/sparse-la/internal';
import type { Options, Problem, Result } from '@superbasic/sqp';
import { answerAtOnce, checkKnownKeys, settingsFrom } from '@superbasic/sqp/internal';
import { dampedSystemFor } from './damped.js';
import { after, descend } from './levenberg-marquardt.js';
import { type JacobianValue, Residuals } from './residuals.js';
import { columnNorms, norm } from './vectors.js';

/** Find x such that every entry of equations(x) is 0. Each callback gets its own copy of x. */
export interface Equations<Vector = Float64Array> {
  /** Its length is the number of unknowns, which need not be that of the equations. */
  readonly start: ArrayLike<number>;
  equations(x: Vector): ArrayLike<number>;
  /** A row for each equation, or sparse triplets. Without it, differences are used. */
  jacobian?(x: Vector): JacobianValue;
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  /** For messages. */
  readonly variableNames?: readonly string[];
}

const KEYS = ['start', 'equations', 'jacobian', 'lower', 'upper', 'variableNames'];

/**
 * Solves a system of equations. The result's `rows` are their values, and it is `optimal` only at a
 * root: the values are small, and so is the Newton step that would remove them.
 * @throws InputError if the problem or an option is malformed, or the equations change in number.
 */
export function findRoot<Vector extends ArrayLike<number> = Float64Array>(
  problem: Equations<Vector>,
  given: Options = {},
): Result {
  checkKnownKeys(problem, KEYS);
  const { lower, upper, variableNames, equations, jacobian } = problem as unknown as Equations;
  const { warmStart, ...options } = { startedAt: performance.now(), ...given };
  const start = warmStart?.x ?? problem.start;
  const residuals = new Residuals({
    name: 'equations',
    start,
    lower,
    upper,
    values: equations,
    jacobian,
  });
  const descent = descend(residuals, residuals.start, options);
  const result = answerAtOnce(
    { ...statementOf(residuals, descent?.x ?? residuals.start), variableNames },
    descent ? after(descent, options) : options,
    // A least sum of squares need not be a root, so the solver goes on from it as it sees fit.
    {
      prelude: descent && { ...descent, stop: isLimit(descent.stop) ? descent.stop : undefined },
      calls: () => residuals.calls + residuals.callsForJacobian,
    },
  );
  const distance = result.status === 'optimal' ? distanceToRoot(residuals, result.x) : 0;
  const tolerance = settingsFrom(options).feasibilityTolerance;
  const counted = { ...result, evaluations: residuals.calls };
  if (distance <= tolerance) return counted;
  const step =
    distance < Infinity
      ? `is ${distance.toExponential(1)} of x (tolerance ${tolerance})`
      : 'would not remove them';
  const message = `Not a root: the values are as small as ${result.violation.toExponential(1)}, but the Newton step ${step}. The equations may only come near to 0 here.`;
  return { ...counted, status: 'inaccurate', message };
}

const isLimit = (stop: string | undefined) => stop !== 'converged' && stop !== 'stalled';

function statementOf(residuals: Residuals, start: Float64Array): Problem {
  const { m, lower, upper } = residuals;
  const { columnStart, rowIndex } = residuals.jacobianAt(start);
  const columns = new Int32Array(rowIndex.length);
  for (let j = 0; j < start.length; j++) columns.fill(j, columnStart[j], columnStart[j + 1]);
  // An equation with no entry would pass for the linear row 0 = 0.
  const hasEntry = new Uint8Array(m);
  for (const i of rowIndex) hasEntry[i] = 1;
  const bare = [...hasEntry.keys()].filter((i) => !hasEntry[i]);
  const pattern =
    bare.length === 0
      ? { rows: rowIndex, columns }
      : { rows: [...rowIndex, ...bare], columns: [...columns, ...bare.map(() => 0)] };
  return {
    start,
    lower,
    upper,
    rowLower: new Float64Array(m),
    rowUpper: new Float64Array(m),
    rowNames: Array.from({ length: m }, (_, i) => `equations[${i}]`),
    objectiveVariables: [],
    jacobian: pattern,
    evaluate(x, out, derivatives) {
      out.constraints.set(residuals.at(x));
      if (derivatives) out.jacobian.fill(0).set(residuals.jacobianAt(x).values);
    },
  };
}

/** The Newton step over the size of x, or infinity if even the linearised equations have no root. */
function distanceToRoot(residuals: Residuals, x: Float64Array): number {
  const values = residuals.at(x);
  const jacobian = residuals.jacobianAt(x);
  const norms = columnNorms(jacobian);
  const sizes = x.map((value, j) =>
    Math.max(Math.abs(value), Math.abs(value - residuals.start[j])),
  );
  if (isRounding(values, jacobian, x)) return 0;
  const system = dampedSystemFor(jacobian);
  const step = new Float64Array(x.length);
  system.load(jacobian);
  system.factorize(
    norms.map((size) => size || Infinity),
    Number.EPSILON ** 1.5,
  );
  system.solve(values, step);
  const left = values.slice();
  addProduct(jacobian, 1, step, left);
  if (norm(left) > norm(values) / 2) return Infinity;
  return (
    norm(step.map((move, j) => move * norms[j])) / norm(sizes.map((size, j) => size * norms[j]))
  );
}

/** Whether the values are no more than the error of their own terms. */
function isRounding(values: Float64Array, jacobian: CscMatrix, x: Float64Array): boolean {
  const terms = new Float64Array(values.length);
  addProduct({ ...jacobian, values: jacobian.values.map(Math.abs) }, 1, x.map(Math.abs), terms);
  return norm(values) <= 100 * Number.EPSILON * norm(terms);
}
