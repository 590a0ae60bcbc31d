import { InputError } from '@superbasic/sqp';
import { batchLimits, checkWhole, QueueError, Venue } from '@superbasic/sweep/internal';
import { BadInput } from '../bad-input.js';
import { terminal } from '../threads/terminal.js';

/** How many solves there are, and where they run. */
export interface BatchFlags {
  starts?: number;
  seed?: number;
  jobs?: number;
  queue?: string;
}

export function checkBatchFlags(flags: BatchFlags): void {
  for (const name of ['starts', 'seed', 'jobs'] as const) {
    try {
      checkWhole(`--${name}`, flags[name] ?? 1, name === 'seed' ? 0 : 1, batchLimits[name]);
    } catch (error) {
      throw error instanceof InputError ? new BadInput(error.message) : error;
    }
  }
}

export function venueOf(flags: BatchFlags): Venue {
  checkBatchFlags(flags);
  try {
    return new Venue({ jobs: flags.jobs, queue: flags.queue, notify: terminal.warn });
  } catch (error) {
    return blameQueue(error);
  }
}

/** A queue's fault is one line for the user, as a file's is. */
export function blameQueue(error: unknown): never {
  throw error instanceof QueueError ? new BadInput(error.message) : error;
}
