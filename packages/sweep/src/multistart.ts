import type {
  CurveFit,
  curveFit,
  Equations,
  Fit,
  FitOptions,
  findRoot,
  LeastSquares,
  leastSquares,
} from '@superbasic/fit';
import { Model, type Solution, type SolveOptions } from '@superbasic/model';
import { InputError } from '@superbasic/sparse-la';
import type { Minimization, minimize, Options, Problem, Result } from '@superbasic/sqp';
import { hunt } from './hunt/hunt.js';
import type { Outline } from './hunt/region.js';
import type { Hunt } from './hunt/tally.js';
import { modelTarget, solverTarget, type Target } from './hunt/target.js';
import { DEFAULT_STARTS, type MultistartOptions, splitStarts } from './options.js';

type Solver = (problem: Outline, options: Options) => Result;

/**
 * Solves a model from its own start, and then from others that are spread within the bounds. It
 * returns the best verified solution, with the distinct minima. None of them need be global.
 */
export function multistart(
  model: Model,
  options?: SolveOptions & MultistartOptions,
): Solution & Hunt;
/** The same for a problem of `minimize`. */
export function multistart<Vector extends ArrayLike<number> = Float64Array>(
  solver: typeof minimize,
  problem: Minimization<Vector>,
  options?: Options & MultistartOptions,
): Result & Hunt;
/** The same for a fit of a curve. */
export function multistart<Place = number, Vector extends ArrayLike<number> = Float64Array>(
  solver: typeof curveFit,
  problem: CurveFit<Place, Vector>,
  options?: FitOptions & MultistartOptions,
): Fit & Hunt;
/** The same for least squares. */
export function multistart<Vector extends ArrayLike<number> = Float64Array>(
  solver: typeof leastSquares,
  problem: LeastSquares<Vector>,
  options?: FitOptions & MultistartOptions,
): Fit & Hunt;
/** The same for equations, whose distinct roots are the `minima`. */
export function multistart<Vector extends ArrayLike<number> = Float64Array>(
  solver: typeof findRoot,
  problem: Equations<Vector>,
  options?: Options & MultistartOptions,
): Result & Hunt;
/** The same for `solve`, or a function of your own that wraps it. */
export function multistart<Ended extends Result>(
  solver: (problem: Problem, options: Options) => Ended,
  problem: Problem,
  options?: Options & MultistartOptions,
): Ended & Hunt;
export function multistart(
  subject: Model | ((problem: never, options: Options) => Result),
  second?: object,
  third?: object,
): Result & Hunt {
  if (subject instanceof Model) return run(modelTarget(subject), second);
  if (typeof subject === 'function')
    return run(solverTarget(atOnce(subject as Solver), second as Outline), third);
  const example = 'as in multistart(minimize, problem)';
  throw new InputError('the first argument', `must be a Model or a solver, ${example}`);
}

function run(target: Target<Result>, options: Options & MultistartOptions = {}): Result & Hunt {
  const { starts, seed, rest } = splitStarts(options, DEFAULT_STARTS);
  return hunt(target, rest, starts, seed);
}

function atOnce(solver: Solver): Solver {
  return (problem, options) => {
    const result = solver(problem, options);
    if (typeof result?.status === 'string') return result;
    throw new InputError('solver', 'must return a result, and not a promise of one');
  };
}
