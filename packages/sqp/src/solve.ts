import { answerAtOnce, answerLater } from './driver/callbacks.js';
import { majorLoop } from './driver/major-loop.js';
import { programs } from './methods/quadratic.js';
import type { Options, Settings } from './options.js';
import type { AsyncProblem, Problem } from './problem/statement.js';
import type { Run, Steps } from './requests.js';
import type { Result } from './result.js';

/**
 * Finds a local minimum of a sparse, smooth problem. Every outcome is a `status` of the result, and
 * an exception from a callback passes through unchanged.
 * @throws InputError if the problem or an option is malformed.
 */
export function solve(problem: Problem, options: Options = {}): Result {
  return drive(problem, options, {});
}

/**
 * Like `solve`, but the callbacks may return promises, and other tasks get their turn. Once the
 * signal aborts, it resolves with the best point so far, without waiting for a pending callback.
 */
export function solveAsync(problem: AsyncProblem, options: Options = {}): Promise<Result> {
  return answerLater(problem, options, programs);
}

/** `solve`, with the extras that a sibling package may give. */
export function drive(problem: Problem, options: Options, run: Run): Result {
  return answerAtOnce(problem, options, run, programs);
}

export function driveAsync(problem: AsyncProblem, options: Options, run: Run): Promise<Result> {
  return answerLater(problem, options, programs, run);
}

/** The solver's requests, for a driver that answers them in its own way. */
export function requestsFor(problem: AsyncProblem, settings: Settings, run: Run): Steps<Result> {
  return majorLoop(problem, settings, run, programs);
}
