import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import type { Tinypool } from 'tinypool';
import type { Batch, Chunk, Reply } from '../batch/batch.js';
import { batchLimits, checkWhole } from '../options.js';
import type { Task } from '../thread.js';
import type { Place } from './place.js';

/** Left alone, the heap's nursery grows to four times this in a long run, for no gain in speed. */
const resourceLimits = { maxYoungGenerationSizeMb: 12 };

/** A thread that ends takes its compiled code with it. */
const IDLE_MILLISECONDS = 600_000;

/** Worker threads, which start when they are first needed and serve any number of batches. */
export class Pool {
  readonly size: number;
  private threads: Promise<Tinypool> | undefined = undefined;

  constructor(jobs = Math.min(availableParallelism(), batchLimits.jobs)) {
    this.size = checkWhole('options.jobs', jobs, 1, batchLimits.jobs);
  }

  /** For a worker that waits, so that its first jobs do not. */
  async startAll(): Promise<void> {
    this.threads ??= this.start(this.size);
    await this.threads;
  }

  /** `id` names the batch, which crosses to each thread once. */
  async solve(id: string, batch: Batch, chunk: Chunk): Promise<Reply> {
    this.threads ??= this.start(1);
    const threads = await this.threads;
    const run = (task: Task): Promise<Reply | undefined> => threads.run(task);
    return (await run({ id, chunk })) ?? ((await run({ id, batch, chunk })) as Reply);
  }

  placeFor(batch: Batch): Place {
    const id = randomUUID();
    let held = 0;
    return {
      // With a chunk in reserve, a thread never waits for this one to cut the next.
      room: 2 * this.size,
      solve: (chunk) => {
        held++;
        return this.solve(id, batch, chunk).finally(() => held--);
      },
      // A solve cannot hear a message, so only the end of its thread stops it.
      close: async () => (held > 0 ? this.close() : undefined),
    };
  }

  async close(): Promise<void> {
    const started = this.threads;
    this.threads = undefined;
    await (await started)?.destroy();
  }

  private async start(minThreads: number): Promise<Tinypool> {
    const { Tinypool } = await import('tinypool');
    // The build puts this module beside the thread's entry.
    const filename = new URL('./thread.js', import.meta.url).href;
    // Flags such as `--input-type` are for the program's own entry, and would stop a thread's.
    return new Tinypool({
      execArgv: [],
      filename,
      minThreads,
      idleTimeout: IDLE_MILLISECONDS,
      maxThreads: this.size,
      resourceLimits,
    });
  }
}
