import { InputError } from '@superbasic/sparse-la';
import type { Constraint, Options, Result } from '@superbasic/sqp';
import { checkKnownKeys } from '@superbasic/sqp/internal';
import { residualsOf } from './estimated.js';
import { activeRows, boundHolds, Hold, type Holds } from './holds.js';
import { Loss, type LossName } from './loss.js';
import { type JacobianValue, type Residuals, startOf } from './residuals.js';
import { solveFit } from './solve-fit.js';
import { type Uncertainty, uncertaintyOf } from './uncertainty.js';

/** What `leastSquares` and `curveFit` have in common. */
export interface Fitting<Vector> {
  /** Its length is the number of parameters. */
  readonly start: ArrayLike<number>;
  readonly lower?: number | ArrayLike<number>;
  readonly upper?: number | ArrayLike<number>;
  readonly constraints?: readonly Constraint<Vector>[];
  /** The parameters' names, for messages. */
  readonly variableNames?: readonly string[];
}

/** Minimise the sum of weights[i] * residuals(p)[i]^2. Each callback gets its own copy of p. */
export interface LeastSquares<Vector = Float64Array> extends Fitting<Vector> {
  residuals(p: Vector): ArrayLike<number>;
  /** A row for each residual, or sparse triplets. Without it, differences are used. */
  jacobian?(p: Vector): JacobianValue;
  readonly weights?: ArrayLike<number>;
}

/** The solver's options, and those of a fit. */
export interface FitOptions extends Options {
  /** `huber` and `cauchy` let large residuals count for less than their squares. */
  loss?: LossName;
  /** The weighted residual at which they begin to. By default the median residual sets it. */
  lossScale?: number;
  /** The weighted residuals have a variance of 1, so the errors are not scaled to their scatter. */
  absoluteSigma?: boolean;
}

/** The solver's result, whose `objective` is the weighted sum of squares or of the loss. */
export interface Fit extends Result, Uncertainty {
  /** Without their weights. */
  readonly residuals: Float64Array;
}

export const FITTING_KEYS = ['start', 'lower', 'upper', 'constraints', 'variableNames'];
const KEYS = [...FITTING_KEYS, 'residuals', 'jacobian', 'weights'];
const LOSSES: readonly unknown[] = ['squares', 'huber', 'cauchy'];
/** The scale of a robust loss is estimated again until it changes by less than this share. */
const SETTLED = 0.01;
const MOST_SCALES = 20;

/**
 * Finds the parameters that make a list of residuals least, with their standard errors.
 * @throws InputError if the problem or an option is malformed, or the residuals change in number.
 */
export function leastSquares<Vector extends ArrayLike<number> = Float64Array>(
  problem: LeastSquares<Vector>,
  options: FitOptions = {},
): Fit {
  checkKnownKeys(problem, KEYS);
  return fit(problem as unknown as LeastSquares, options, 'residuals');
}

/** `name` is the caller's for the function. */
export function fit(problem: LeastSquares, given: FitOptions, name: string): Fit {
  const { loss: lossName, lossScale, absoluteSigma, ...rest } = checked(given);
  const options = { startedAt: performance.now(), ...rest };
  const { lower, upper, weights, constraints } = problem;
  const start = startOf(problem.start, options);
  const jacobian = problem.jacobian?.bind?.(problem) ?? problem.jacobian;
  const values = problem.residuals?.bind?.(problem);
  const residuals = residualsOf({ name, start, lower, upper, values, jacobian, weights });
  const free = residuals.lower.filter((bound, j) => bound < residuals.upper[j]).length;
  if (residuals.m < free && !constraints?.length)
    throw new InputError(
      name === 'curve' ? 'y' : name,
      `has ${residuals.m} values, which is fewer than the ${free} parameters`,
    );

  let loss = new Loss(lossName, lossScale);
  let result = solveFit(residuals, loss, problem, residuals.start, options);
  for (
    let k = 0;
    lossName !== 'squares' && !lossScale && k < MOST_SCALES && result.status === 'optimal';
    k++
  ) {
    const next = loss.fittedTo(residuals.counted(result.x));
    if (!(Math.abs(1 - next.scale / loss.scale) > SETTLED)) break;
    loss = next;
    result = solveFit(
      residuals,
      loss,
      problem,
      result.x,
      { ...options, warmStart: undefined },
      result.iterations,
    );
  }
  return withUncertainty(result, residuals, loss, problem, absoluteSigma);
}

function checked(options: FitOptions): FitOptions {
  const { loss = 'squares', lossScale, absoluteSigma } = options;
  if (!LOSSES.includes(loss))
    throw new InputError(
      'options.loss',
      `is ${JSON.stringify(loss)}, but must be "squares", "huber" or "cauchy"`,
    );
  if (lossScale !== undefined && !(typeof lossScale === 'number' && lossScale > 0))
    throw new InputError('options.lossScale', `is ${lossScale}, but must be a number above 0`);
  if (absoluteSigma !== undefined && typeof absoluteSigma !== 'boolean')
    throw new InputError('options.absoluteSigma', `is ${absoluteSigma}, but must be true or false`);
  return { ...options, loss };
}

function withUncertainty(
  result: Result,
  residuals: Residuals,
  loss: Loss,
  problem: LeastSquares,
  absoluteSigma?: boolean,
): Fit {
  const { x } = result;
  const holds = holdsAt(result, residuals, problem.constraints ?? []);
  const uncertainty = uncertaintyOf(residuals.jacobianAt(x), residuals.counted(x), holds, {
    loss,
    variance: absoluteSigma ? 1 : undefined,
    jacobianError: residuals.jacobianError,
  });
  const names = (indices: readonly number[]) =>
    indices
      .slice(0, 10)
      .map((j) => problem.variableNames?.[j] ?? `x[${j}]`)
      .join(', ');
  const pressed = [...x.keys()].filter((j) => holds.bounds[j] === Hold.pressed);
  let { message } = result;
  if (uncertainty.undetermined.length > 0)
    message += ` The data do not determine ${names(uncertainty.undetermined)}, so no standard error is given there.`;
  if (pressed.length > 0)
    message += ` On a bound: ${names(pressed)}. The other standard errors take that as exact.`;
  return {
    ...result,
    ...uncertainty,
    message,
    residuals: residuals.unweighted(x),
    evaluations: residuals.calls,
  };
}

function holdsAt(
  result: Result,
  { lower, upper }: Residuals,
  constraints: readonly Constraint[],
): Holds {
  const { x } = result;
  const [bounds, active] = [boundHolds(result, lower, upper), activeRows(result)];
  if (active.length === 0) return { bounds };
  const values = (p: Float64Array) => {
    const all = constraints.flatMap((row) => {
      const value = row.value(p.slice());
      return typeof value === 'number' ? value : Array.from(value);
    });
    return active.map((i) => all[i]);
  };
  return {
    bounds,
    constraints: residualsOf({ name: 'constraints', start: x, lower, upper, values }).jacobianAt(x),
  };
}
