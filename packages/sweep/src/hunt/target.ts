import type { Model, Solution, SolveOptions } from '@superbasic/model';
import { posedProblem } from '@superbasic/model/internal';
import type { Options } from '@superbasic/sqp';
import type { Outcome } from '../outcome.js';
import type { Outline } from './region.js';

/** A problem that can be solved from any start. */
export interface Target<Ended extends Outcome = Outcome> {
  outline(): Outline;
  /** With no start, from the user's own. */
  solve(options: Options, start?: readonly number[]): Ended;
}

export function modelTarget(model: Model): Target<Solution> {
  return {
    outline() {
      const { start, lower, upper, maximize } = posedProblem(model, 'quasi-newton');
      const { length } = model.contents.variables;
      return { start: Array.from({ length }, (_, j) => start[j]), lower, upper, maximize };
    },
    solve: (options: SolveOptions, start) =>
      model.solve(start ? { ...options, start, warmStart: undefined } : options),
  };
}

/** For `minimize`, `solve` and the fits, whose problems all hold their start and bounds. */
export function solverTarget<Problem extends Outline, Ended extends Outcome>(
  solver: (problem: Problem, options: Options) => Ended,
  problem: Problem,
): Target<Ended> {
  // The prototype keeps any methods of a problem that is an instance of a class.
  const from = (start: readonly number[]): Problem =>
    Object.setPrototypeOf({ ...problem, start }, Object.getPrototypeOf(problem));
  return {
    outline: () => problem,
    solve: (options, start) =>
      start ? solver(from(start), { ...options, warmStart: undefined }) : solver(problem, options),
  };
}
