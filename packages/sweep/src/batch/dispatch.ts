import type { Outcome } from '../outcome.js';
import { hereOf } from '../places/here.js';
import type { Place } from '../places/place.js';
import type { Venue } from '../places/venue.js';
import type { Backlog } from './backlog.js';
import { type Batch, type Halt, hasHalted } from './batch.js';
import type { ChunkSolver } from './chunk-solver.js';
import { Inbox } from './inbox.js';

/** The outcomes of consecutive starts or cases. */
export interface Solved {
  readonly first: number;
  readonly outcomes: readonly Outcome[];
}

export interface Run {
  readonly batch: Batch;
  readonly backlog: Backlog;
  /** For the chunks that stay in this thread. */
  readonly solver: ChunkSolver;
  readonly halt: Halt;
  /** The seconds that this thread has already spent on the batch. */
  readonly spent?: number;
}

/** How often a halt, and room for more chunks, are looked for while no reply comes. */
const POLL_MILLISECONDS = 50;

/** Hands out the backlog, and yields the chunks as they end, which is in no fixed order. */
export async function* dispatch(run: Run, venue: Venue): AsyncGenerator<Solved> {
  const { batch, backlog, halt } = run;
  const inbox = new Inbox();
  const here = hereOf(run.solver, halt);
  let place = here;
  let spent = run.spent ?? 0;
  try {
    while ((!backlog.isEmpty || inbox.awaited > 0) && !hasHalted(halt)) {
      if (place === here && venue.isWorthLeaving(spent, backlog.secondsLeft))
        place = await venue.open(batch);
      handOut(backlog, place, inbox);
      for (const { first, reply } of await inbox.collect(POLL_MILLISECONDS)) {
        backlog.record(reply);
        spent += reply.seconds;
        yield { first, outcomes: reply.outcomes };
      }
    }
  } finally {
    await place.close();
  }
}

function handOut(backlog: Backlog, place: Place, inbox: Inbox): void {
  while (!backlog.isEmpty && inbox.awaited < place.room) {
    const chunk = backlog.take(place.room);
    inbox.expect(chunk.first, place.solve(chunk));
  }
}
