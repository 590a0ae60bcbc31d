import type { Options } from '@superbasic/sqp';
import { defaultSettings } from '@superbasic/sqp/internal';
import type { Outcome } from '../outcome.js';
import { type Outline, Region } from './region.js';
import { type Hunt, Tally } from './tally.js';
import type { Target } from './target.js';

/** A later start gets this many times the iterations that the user's needed, and at least so many. */
const PATIENCE = 10;
const LEAST_PATIENCE = 1000;

/** Solves from the user's start and then from the others, in this thread. */
export function hunt<Ended extends Outcome>(
  target: Target<Ended>,
  options: Options,
  starts: number,
  seed: number,
): Ended & Hunt {
  const deadline = deadlineOf(options);
  const first = target.solve(options);
  const outline = outlineFor(target, options, first);
  const region = regionOf(outline, optimumOf(first), options);
  const tally = tallyOf(first, outline, region, options, starts);
  const later = laterOptions(options, first);
  let isStopped = first.status === 'stopped';
  for (let number = 1; number < starts && !isStopped && performance.now() < deadline; number++) {
    const result = target.solve(until(deadline, later), region.start(number, seed));
    tally.add(result);
    isStopped = result.status === 'stopped';
  }
  return tally.finish();
}

/** A start that wanders must not use up the time of the others, unless the user has set the limit. */
export function laterOptions<Given extends Options>(options: Given, first: Outcome): Given {
  if (first.status !== 'optimal' || options.iterationLimit !== undefined) return options;
  const patience = Math.max(LEAST_PATIENCE, PATIENCE * first.iterations);
  return { ...options, iterationLimit: Math.min(patience, defaultSettings.iterationLimit) };
}

/** On the clock of `performance.now()`. */
export function deadlineOf({ timeLimit = Infinity }: Options, began = performance.now()): number {
  return began + 1000 * timeLimit;
}

/** The options, with the time that is left. */
export function until(deadline: number, options: Options): Options {
  if (deadline === Infinity) return options;
  return { ...options, timeLimit: Math.max(0, deadline - performance.now()) / 1000 };
}

export function optimumOf({ status, x }: Outcome): number[] | undefined {
  return status === 'optimal' ? Array.from(x) : undefined;
}

export function regionOf(outline: Outline, reached: number[] | undefined, options: Options) {
  return new Region(outline, reached, options.infiniteBound ?? defaultSettings.infiniteBound);
}

export function tallyOf<Ended extends Outcome>(
  first: Ended,
  { maximize }: Outline,
  region: Region,
  { feasibilityTolerance = defaultSettings.feasibilityTolerance }: Options,
  starts: number,
): Tally<Ended> {
  return new Tally(first, region, { sense: maximize ? -1 : 1, feasibilityTolerance }, starts);
}

/** Options that replace the problem's start also move the centre of the others. */
function outlineFor(target: Target, options: Options & { start?: unknown }, first: Outcome) {
  const outline = target.outline();
  if ((options.start ?? options.warmStart) === undefined) return outline;
  const { lower, upper, maximize } = outline;
  return { start: first.x, lower, upper, maximize };
}
