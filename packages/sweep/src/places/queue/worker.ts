import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Batch } from '../../batch/batch.js';
import type { Notify } from '../place.js';
import { Pool } from '../pool.js';
import { Recent } from '../recent.js';
import { addressOf } from './address.js';
import { causeOf, connect } from './connection.js';
import {
  type Answer,
  answersKey,
  batchKey,
  decodeBatch,
  decodeChunk,
  encode,
  type JobData,
  KEY_SECONDS,
  MOST_BYTES,
  QUEUE_NAME,
} from './wire.js';

/** The solves are on other threads, so this one renews its locks in time even if they are short. */
const LOCKS = { lockDuration: 5000, stalledInterval: 1000, runRetryDelay: 1000 };
const POLL_MILLISECONDS = 100;
const RUN_ID = /^[\w-]{1,64}$/;

interface Service {
  readonly queue: string;
  readonly jobs?: number;
  /** It is polled. Once it aborts, the jobs in hand are finished and no more are taken. */
  readonly signal: AbortSignal;
  readonly notify: Notify;
}

/** Solves the chunks of any run on the queue, until the signal aborts. */
export async function serveQueue({ queue, jobs, signal, notify }: Service): Promise<void> {
  const address = addressOf(queue);
  const pool = new Pool(jobs);
  const { bull, redis } = await connect(address, notify);
  await pool.startAll();
  const clerk = new Clerk(redis, pool, notify);
  const worker = new bull.Worker<JobData>(QUEUE_NAME, (job) => clerk.handle(job), {
    connection: redis,
    // A job in reserve hides the trips to Redis between two others.
    concurrency: pool.size + 1,
    ...LOCKS,
    // A job is not to blame for the death of its worker.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
  });
  let lastCause = '';
  worker.on('error', (error) => {
    const cause = causeOf(error, address);
    // An outage has been reported already.
    if (redis.status === 'ready' && cause !== lastCause) notify(`Redis: ${cause}`);
    lastCause = cause;
  });
  notify(`serving ${address.shown} with ${pool.size} thread${pool.size === 1 ? '' : 's'}`);
  while (!signal.aborted) await sleep(POLL_MILLISECONDS);

  notify('finishing the jobs in hand');
  await worker.close(redis.status !== 'ready');
  redis.disconnect();
  await pool.close();
}

/** Checks each job, has the pool solve it, and leaves the answer for its run. */
class Clerk {
  private readonly batches = new Recent<Batch>();

  constructor(
    private readonly redis: Redis,
    private readonly pool: Pool,
    private readonly notify: Notify,
  ) {}

  async handle({ id = '', data }: Job<JobData>): Promise<void> {
    const { run, chunk } = data ?? {};
    if (typeof run !== 'string' || !RUN_ID.test(run)) {
      this.notify('dropped a job that names no run');
      return;
    }
    const answer = await this.answer(run, chunk).catch((error): Answer => {
      const refusal = error instanceof Error ? error.message : String(error);
      this.notify(`gave up a job: ${refusal}`);
      return { refusal };
    });
    if (!answer) return;
    const key = answersKey(run);
    await this.redis.multi().hset(key, id, encode(answer)).expire(key, KEY_SECONDS).exec();
  }

  /** Nothing if the batch is gone: its run is over, or else will send the job again. */
  private async answer(run: string, chunk: string): Promise<Answer | undefined> {
    const size = await this.redis.strlen(batchKey(run));
    if (size > MOST_BYTES) throw new Error(`the batch exceeds ${MOST_BYTES / 2 ** 20} MiB`);
    const batch = size > 0 ? (this.batches.get(run) ?? (await this.fetch(run))) : undefined;
    if (!batch) return undefined;
    this.batches.keep(run, batch);
    return this.pool.solve(run, batch, decodeChunk(chunk, batch));
  }

  private async fetch(run: string): Promise<Batch | undefined> {
    const text = await this.redis.get(batchKey(run));
    return text === null ? undefined : decodeBatch(text);
  }
}
