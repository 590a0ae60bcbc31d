import { InputError } from '@superbasic/sparse-la';
import type { Options } from '@superbasic/sqp';
import { settingsFrom } from '@superbasic/sqp/internal';
import type { ModelSource, Numbers } from './batch/batch.js';
import { InOrder } from './batch/in-order.js';
import { finishHunt } from './batch/run-hunt.js';
import { runSweep } from './batch/run-sweep.js';
import { modelOf } from './batch/sources.js';
import { type Case, type SweepOptions, splitSweep, tableOf } from './cases/table.js';
import type { Hunt } from './hunt/tally.js';
import { modelTarget } from './hunt/target.js';
import { DEFAULT_STARTS, type MultistartOptions, splitStarts } from './options.js';
import type { Outcome } from './outcome.js';
import { Venue } from './places/venue.js';

/** The solver's options, less those that cannot leave this thread, and where to run. */
export interface ParallelOptions extends Omit<Options, 'warmStart' | 'onIteration'> {
  /** Numbers and arrays for the model's text. */
  where?: Readonly<Record<string, Numbers>>;
  /** How many threads: 1 is this one. By default every core, once the batch would gain by it. */
  jobs?: number;
  /** The URL of a Redis on which `superbasic worker` processes wait, in place of `jobs`. */
  queue?: string;
}

/** `multistart` for a model's text, on threads or a queue, with the same answer. In Node only. */
export async function multistartAsync(
  text: string,
  options: ParallelOptions & MultistartOptions = {},
): Promise<Outcome & Hunt> {
  const { starts, seed, rest } = splitStarts(options, DEFAULT_STARTS);
  const { model, venue, ...order } = prepare(text, rest);
  try {
    const began = performance.now();
    const first = await model.solveAsync({ ...order.options, signal: order.signal });
    const target = modelTarget(model);
    return await finishHunt(first, { ...order, target, starts, seed, began }, venue);
  } finally {
    await venue.close();
  }
}

/**
 * `sweep` for a model's text, on threads or a queue, with the same answers. It yields them in the
 * order of the cases, and ends early if the signal aborts. In Node only.
 */
export async function* sweepAsync(
  text: string,
  cases: readonly Case[],
  options: ParallelOptions & SweepOptions = {},
): AsyncGenerator<Outcome, void> {
  const { rest, ...choices } = splitSweep(options);
  const { venue, ...order } = prepare(text, rest);
  const results = new InOrder<Outcome>();
  try {
    for await (const solved of runSweep({ ...order, ...choices, table: tableOf(cases) }, venue))
      yield* results.put(solved.first, solved.outcomes);
  } finally {
    await venue.close();
  }
}

function prepare(text: string, given: ParallelOptions) {
  const { where = {}, jobs, queue, signal, ...options } = given;
  if (typeof text !== 'string')
    throw new InputError('text', "must be a model's text, since only data can leave this thread");
  const local = ['warmStart', 'onIteration'].find((key) => key in options);
  if (local) throw new InputError(`options.${local}`, 'cannot leave this thread');
  settingsFrom(options);
  const source: ModelSource = { format: 'model', text, where, entries: [] };
  return { source, model: modelOf(source), options, signal, venue: new Venue({ jobs, queue }) };
}
