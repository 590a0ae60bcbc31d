import { InputError } from '@superbasic/sparse-la';
import { majorLoop } from './driver/major-loop.js';
import { type Options, settingsFrom } from './options.js';
import { WriteCheck } from './problem/slips.js';
import type { AsyncProblem, Problem } from './problem/statement.js';
import type { Request, Run } from './requests.js';
import type { Result } from './result.js';

/** How long `solveAsync` computes, in milliseconds, before it lets other tasks run. */
const TIME_SLICE = 25;

function answer(
  request: Request,
  problem: AsyncProblem,
  options: Options,
  writes: WriteCheck,
): unknown {
  switch (request.kind) {
    case 'evaluate':
      writes.before(request.out);
      return problem.evaluate?.(request.x, request.out, request.derivatives);
    case 'hessian':
      return problem.hessian?.evaluate(
        request.x,
        request.objectiveWeight,
        request.rowWeights,
        request.values,
      );
    case 'iteration':
      return options.onIteration?.(request.describe());
  }
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** `solve`, with the extras that a sibling package may give. */
export function drive(problem: Problem, options: Options, run: Run): Result {
  const steps = majorLoop(problem, settingsFrom(options), {
    warmStart: options.warmStart,
    unattended: !options.onIteration && !run.observer,
    ...run,
  });
  const writes = new WriteCheck();
  let step = steps.next();
  while (!step.done) {
    const request = step.value;
    const reply = options.signal?.aborted ? 'stop' : answer(request, problem, options, writes);
    if (isPromise(reply) && request.kind !== 'iteration') {
      throw new InputError(request.kind, 'returned a promise, which needs solveAsync');
    }
    step = steps.next(isStop(request, reply, options, writes));
  }
  return step.value;
}

function isStop(request: Request, reply: unknown, options: Options, writes: WriteCheck): boolean {
  if (options.signal?.aborted) return true;
  if (request.kind === 'evaluate') writes.after(request.out, request.derivatives, reply);
  return request.kind === 'iteration' && reply === 'stop';
}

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
export async function solveAsync(problem: AsyncProblem, options: Options = {}): Promise<Result> {
  const { signal, warmStart } = options;
  const steps = majorLoop(problem, settingsFrom(options), { warmStart });
  let sliceBegan = performance.now();
  const writes = new WriteCheck();
  let step = steps.next();
  while (!step.done) {
    let reply = signal?.aborted ? 'stop' : answer(step.value, problem, options, writes);
    if (isPromise(reply)) reply = await untilAborted(reply, signal);
    if (performance.now() - sliceBegan > TIME_SLICE) {
      await new Promise((resolve) => setTimeout(resolve));
      sliceBegan = performance.now();
    }
    step = steps.next(isStop(step.value, reply, options, writes));
  }
  return step.value;
}

function untilAborted(
  pending: PromiseLike<unknown>,
  signal: AbortSignal | undefined,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) resolve(undefined);
    signal?.addEventListener('abort', resolve);
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', resolve));
  });
}
