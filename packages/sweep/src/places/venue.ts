import { InputError } from '@superbasic/sparse-la';
import type { Batch } from '../batch/batch.js';
import type { Notify, Place } from './place.js';
import { Pool } from './pool.js';
import { type Address, addressOf } from './queue/address.js';
import { QueuePlace } from './queue/queue-place.js';

/** The first solves run before the code is compiled, and say little of the later ones. */
const TRIAL_SECONDS = 0.25;
/** New threads load and compile the solver again, which less work than this would not repay. */
const WORTHWHILE_SECONDS = 2;

interface Choice {
  readonly jobs?: number;
  readonly queue?: string;
  readonly notify?: Notify;
}

/** Decides where batches run, and keeps its threads from one batch to the next. */
export class Venue {
  private readonly pool: Pool;
  private readonly address: Address | undefined;

  constructor(private readonly choice: Choice) {
    const { jobs, queue } = choice;
    if (jobs !== undefined && queue !== undefined)
      throw new InputError('options.jobs', 'cannot go with a queue, whose workers set their own');
    this.pool = new Pool(jobs);
    this.address = queue === undefined ? undefined : addressOf(queue);
  }

  /** Whether a batch should leave this thread, by the seconds that it has taken and would take. */
  isWorthLeaving(spent: number, left: number): boolean {
    if (this.address) return true;
    if (this.pool.size === 1) return false;
    return this.choice.jobs !== undefined || (spent > TRIAL_SECONDS && left > WORTHWHILE_SECONDS);
  }

  async open(batch: Batch): Promise<Place> {
    const { notify = () => {} } = this.choice;
    return this.address ? QueuePlace.open(this.address, batch, notify) : this.pool.placeFor(batch);
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
