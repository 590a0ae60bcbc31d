import type { Model } from '@superbasic/model';
import type { Options, Problem, Result } from '@superbasic/sqp';

/** What the solver is given, and how its result becomes one for the problem as it was written. */
export interface Posing {
  readonly problem: Problem;
  readonly options: Options;
  finish(result: Result): Result;
}

export const asWritten = (problem: Problem, options: Options): Posing => ({
  problem,
  options,
  finish: (result) => result,
});

/** As `Model.solve` poses it, with hidden variables for shared sums and convex kinks. */
export function asModelSolves(model: Model, { start }: Problem, options: Options): Posing {
  const started = options.warmStart ? options : { ...options, start };
  // biome-ignore lint/complexity/useLiteralKeys: `Model.solve` takes no observer for the print file.
  const [posed, finish] = model['begin'](started);
  // The second solve that loose hidden rows call for is rare, and is left to the model.
  const needsMore = (result: Result) => posed.tighten?.(result, posed.options) !== undefined;
  return {
    problem: posed.problem,
    options: posed.options,
    finish: (result) =>
      needsMore(result) ? model.solve({ ...started, onIteration: undefined }) : finish(result),
  };
}
