import { InputError } from '@superbasic/sparse-la';
import { switchScratch, withScratch } from '@superbasic/sparse-la/internal';
import type { Programs } from '../methods/method.js';
import { type Options, settingsFrom } from '../options.js';
import { WriteCheck } from '../problem/slips.js';
import type { AsyncProblem, Problem } from '../problem/statement.js';
import type { Request, Run } from '../requests.js';
import type { Result } from '../result.js';
import { majorLoop } from './major-loop.js';
import { TimeSlice } from './time-slice.js';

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
      return request.source.evaluate(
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

/** Runs the solver, and answers each of its requests from the problem's callbacks. */
export function answerAtOnce(
  problem: Problem,
  options: Options,
  run: Run,
  programs?: Programs,
): Result {
  const writes = new WriteCheck();
  const attended: Run = {
    warmStart: options.warmStart,
    unattended: !options.onIteration && !run.observer,
    startedAt: options.startedAt,
    answer(request) {
      const wasOn = switchScratch(false);
      const reply = options.signal?.aborted ? 'stop' : answer(request, problem, options, writes);
      switchScratch(wasOn);
      if (isPromise(reply) && request.kind !== 'iteration')
        throw new InputError(request.kind, 'returned a promise, which needs solveAsync');
      return isStop(request, reply, options, writes);
    },
    ...run,
  };
  const steps = majorLoop(problem, settingsFrom(options), attended, programs);
  const finish = () => steps.next().value as Result;
  // With formulas and no listener, no code that might keep an array runs outside `answer`.
  return attended.unattended && problem?.isFormula ? withScratch(finish) : finish();
}

function isStop(request: Request, reply: unknown, options: Options, writes: WriteCheck): boolean {
  if (options.signal?.aborted) return true;
  if (request.kind === 'evaluate') writes.after(request.out, request.derivatives, reply);
  return request.kind === 'iteration' && reply === 'stop';
}

/** The same, through promises. */
export async function answerLater(
  problem: AsyncProblem,
  options: Options,
  programs?: Programs,
  run?: Run,
): Promise<Result> {
  const { signal, warmStart, startedAt } = options;
  const steps = majorLoop(
    problem,
    settingsFrom(options),
    { warmStart, startedAt, ...run },
    programs,
  );
  const slice = new TimeSlice();
  const writes = new WriteCheck();
  let step = steps.next();
  while (!step.done) {
    let reply = signal?.aborted ? 'stop' : answer(step.value, problem, options, writes);
    if (isPromise(reply)) reply = await untilAborted(reply, signal);
    if (slice.isOver) await slice.pause();
    step = steps.next(isStop(step.value, reply, options, writes));
  }
  return step.value;
}

export function untilAborted(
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
