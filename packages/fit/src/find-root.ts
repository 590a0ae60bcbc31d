import type { Options, Problem, Result } from '@superbasic/sqp';
import { answerAtOnce, checkKnownKeys, clamp, settingsFrom } from '@superbasic/sqp/internal';
import { residualsOf } from './estimated.js';
import { after, descend, type Timed } from './levenberg-marquardt.js';
import { type JacobianValue, type Residuals, startOf } from './residuals.js';
import { distancesToRoot } from './root-distance.js';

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
  const options = { startedAt: performance.now(), ...given, warmStart: undefined };
  const start = startOf(problem.start, given);
  const residuals = residualsOf({
    name: 'equations',
    start,
    lower,
    upper,
    values: equations,
    jacobian,
  });
  const tolerance = settingsFrom(options).feasibilityTolerance;
  const search = (from: Float64Array, earlier?: Result) => {
    const result = solveFrom(residuals, from, options, earlier, variableNames);
    const distances = result.status === 'optimal' ? distancesToRoot(residuals, result.x) : [];
    return {
      result,
      distances,
      isRoot: result.status === 'optimal' && distances.every((d) => d <= tolerance),
    };
  };
  const { result, distances, isRoot } = search(residuals.start);
  if (isRoot || result.status !== 'optimal') return { ...result, evaluations: residuals.calls };

  // No step is small beside an unknown that tends to 0, so any that may do so are tried there.
  const zeroed = result.x.map((value, j) =>
    distances[j] <= tolerance && Math.abs(value) > tolerance * Math.min(1, Math.abs(start[j]))
      ? value
      : clamp(0, residuals.lower[j], residuals.upper[j]),
  );
  const second = search(zeroed, result);
  const evaluations = residuals.calls;
  if (second.isRoot) return { ...second.result, evaluations };
  const worst = distances.reduce((most, distance) => Math.max(most, distance));
  const step =
    worst < Infinity
      ? `is ${worst.toExponential(1)} of x (tolerance ${tolerance})`
      : 'would not remove them';
  const message = `Not a root: the values are as small as ${result.violation.toExponential(1)}, but the Newton step ${step}. The equations may only come near to 0 here.`;
  return { ...result, evaluations, status: 'inaccurate', message };
}

function solveFrom(
  residuals: Residuals,
  from: Float64Array,
  options: Timed,
  earlier: Result | undefined,
  variableNames: Equations['variableNames'],
): Result {
  const descent = descend(residuals, from, options, undefined, earlier);
  return answerAtOnce(
    { ...statementOf(residuals, descent?.x ?? from), variableNames },
    descent ? after(descent, options) : options,
    // A least sum of squares need not be a root, so the solver goes on from it as it sees fit.
    {
      prelude: descent && { ...descent, stop: isLimit(descent.stop) ? descent.stop : undefined },
      calls: () => residuals.calls + residuals.callsForJacobian,
    },
  );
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
