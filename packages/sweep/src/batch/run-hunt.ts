import { deadlineOf, laterOptions, optimumOf, regionOf, tallyOf } from '../hunt/hunt.js';
import type { Hunt } from '../hunt/tally.js';
import type { Target } from '../hunt/target.js';
import { type Outcome, outcomeOf } from '../outcome.js';
import type { Venue } from '../places/venue.js';
import { Backlog } from './backlog.js';
import type { Batch, Source } from './batch.js';
import { startSolverOf } from './chunk-solver.js';
import { dispatch } from './dispatch.js';
import { InOrder } from './in-order.js';
import { targetOf } from './sources.js';

export interface HuntOrder {
  readonly source: Source;
  /** The source, if the caller has built it already. */
  readonly target?: Target;
  readonly options: Batch['options'];
  readonly starts: number;
  readonly seed: number;
  /** When the first solve began, on the clock of `performance.now()`. */
  readonly began: number;
  readonly signal?: AbortSignal;
  onProgress?(starts: number): void;
}

/**
 * Goes on from the result of the user's own start, which the caller has solved in this thread. So
 * there is an answer whatever becomes of the workers, and a measure of what they would save.
 */
export async function finishHunt(
  first: Outcome,
  order: HuntOrder,
  venue: Venue,
): Promise<Outcome & Hunt> {
  const { source, starts, seed, began, signal } = order;
  const spent = (performance.now() - began) / 1000;
  const halt = { signal, deadline: deadlineOf(order.options, began) };
  // Workers have other clocks, so it is this thread that ends the hunt.
  const { timeLimit: _, ...options } = laterOptions(order.options, first);
  const { target = targetOf(source, options) } = order;
  const plan = { seed, reached: optimumOf(first) };
  const outline = target.outline();
  const region = regionOf(outline, plan.reached, options);
  const tally = tallyOf(outcomeOf(first), outline, region, options, starts);

  const backlog = new Backlog({ count: starts, chain: 1, isDone: (number) => number === 0 });
  backlog.record({ outcomes: [first], seconds: spent });
  const batch: Batch = { kind: 'hunt', source, options, plan };
  const solver = startSolverOf(target, plan, options);
  const results = new InOrder<Outcome>(1);
  for await (const solved of dispatch({ batch, backlog, solver, halt, spent }, venue)) {
    for (const outcome of results.put(solved.first, solved.outcomes)) tally.add(outcome);
    order.onProgress?.(results.size);
  }
  for (const outcome of results.waiting()) tally.add(outcome);
  return tally.finish();
}
