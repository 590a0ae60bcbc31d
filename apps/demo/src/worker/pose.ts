import type { Model, Solution } from '@superbasic/model';
import type { Options, Problem, Result } from '@superbasic/sqp';
import { drive, type Observer } from '@superbasic/sqp/internal';

export interface Solved {
  /** Of the run that the observer saw. */
  readonly observed: Result;
  /** For the problem as it was written. */
  readonly result: Result;
  readonly solution?: Solution;
}

/** What the solver is given, and how to run it. */
export interface Posing {
  readonly problem: Problem;
  readonly options: Options;
  solve(observer: Observer): Solved;
}

export function asWritten(problem: Problem, options: Options): Posing {
  const solve = (observer: Observer) => {
    const result = drive(problem, options, { observer });
    return { observed: result, result };
  };
  return { problem, options, solve };
}

/** As `Model.solve` does it: with hidden variables for sums and kinks, or a fit's first descent. */
export function asModelSolves(model: Model, { start }: Problem, options: Options): Posing {
  const started = options.warmStart ? options : { ...options, start };
  const [posed, finish, fitting] = model.begin(started);
  const solve = (observer: Observer) => {
    // A fit's descent cannot be observed, so the log only checks the point at which it ends.
    const fitted = fitting?.solve();
    const limit = fitted?.status === 'optimal' ? {} : { iterationLimit: 0 };
    const atEnd = fitted && { warmStart: fitted.warmStart, onIteration: undefined, ...limit };
    const observed = drive(posed.problem, { ...posed.options, ...atEnd }, { observer });
    // The second solve that loose hidden rows call for is rare, and is left to the model.
    const solution = posed.tighten?.(observed, posed.options)
      ? model.solve({ ...started, onIteration: undefined })
      : finish(fitted ?? observed);
    return { observed, result: solution, solution };
  };
  return { problem: posed.problem, options: posed.options, solve };
}
