import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Batch, Chunk, Reply } from '../../batch/batch.js';
import type { Notify, Place } from '../place.js';
import type { Address } from './address.js';
import { causeOf, connect } from './connection.js';
import { QueueError } from './queue-error.js';
import {
  answersKey,
  batchKey,
  decodeAnswer,
  encode,
  type JobData,
  KEY_SECONDS,
  MOST_BYTES,
  QUEUE_NAME,
} from './wire.js';

const POLL_MILLISECONDS = 40;
const REPAIR_MILLISECONDS = 1000;
/** How long Redis may be away, as for a restart, before the run gives up. */
const PATIENCE_SECONDS = 60;
const WORKER_WAIT_MILLISECONDS = 3000;
const CLEANING_MILLISECONDS = 1000;
/** BullMQ logs every job's steps, and nothing here reads them. */
const KEPT_EVENTS = 100;
const LEAST_ROOM = 4;

interface Held {
  readonly chunk: Chunk;
  isSent: boolean;
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

/**
 * Workers on other machines, through BullMQ. Redis is trusted to keep nothing: this side holds each
 * chunk until its answer comes, and sends again whatever has gone missing.
 */
export class QueuePlace implements Place {
  room = LEAST_ROOM;
  private readonly run = randomUUID();
  /** By the job's id. */
  private readonly held = new Map<string, Held>();
  private failure: QueueError | undefined = undefined;
  private isClosed = false;
  /** When a worker was last known to be at work. */
  private workedAt = performance.now();
  private readonly patience = setTimeout(
    () => this.fail(`no answer in ${PATIENCE_SECONDS} seconds`),
    1000 * PATIENCE_SECONDS,
  );

  private constructor(
    private readonly redis: Redis,
    private readonly queue: Queue<JobData>,
    private readonly address: Address,
    private readonly batch: string,
    private readonly notify: Notify,
  ) {
    this.serve().catch((error) => this.fail(causeOf(error, address)));
  }

  static async open(address: Address, batch: Batch, notify: Notify): Promise<Place> {
    const text = encode(batch);
    if (Buffer.byteLength(text) > MOST_BYTES)
      throw new QueueError(`the model and its data exceed the queue's ${MOST_BYTES / 2 ** 20} MiB`);
    const { bull, redis } = await connect(address, notify);
    const queue = new bull.Queue<JobData>(QUEUE_NAME, {
      connection: redis,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: KEPT_EVENTS } },
    });
    // The connection reports its own outages, and any other error also fails a command.
    queue.on('error', () => {});
    return new QueuePlace(redis, queue, address, text, notify);
  }

  solve(chunk: Chunk): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.failure) reject(this.failure);
      else this.held.set(`${this.run}-${chunk.first}`, { chunk, isSent: false, resolve, reject });
    });
  }

  async close(): Promise<void> {
    const { redis, queue, run } = this;
    this.isClosed = true;
    clearTimeout(this.patience);
    const removals = [...this.held.keys()].map((id) => queue.remove(id));
    const cleaning = Promise.allSettled([redis.del(batchKey(run), answersKey(run)), ...removals]);
    // If Redis is away, the keys expire by themselves, and workers drop the jobs.
    await Promise.race([cleaning, sleep(CLEANING_MILLISECONDS, undefined, { ref: false })]);
    redis.disconnect();
  }

  private async serve(): Promise<void> {
    for (let repairedAt = -Infinity; !this.isClosed; await sleep(POLL_MILLISECONDS)) {
      if (performance.now() - repairedAt > REPAIR_MILLISECONDS) {
        await this.repair();
        repairedAt = performance.now();
      }
      await this.collectAnswers();
      await this.sendChunks();
      await this.watchWorkers();
      if (!this.isClosed) this.patience.refresh();
    }
  }

  /** Keeps the batch in Redis, and marks the chunks whose jobs are gone to be sent again. */
  private async repair(): Promise<void> {
    const { redis, queue, run } = this;
    if (!(await redis.expire(batchKey(run), KEY_SECONDS)) && !this.isClosed)
      await redis.set(batchKey(run), this.batch, 'EX', KEY_SECONDS);
    // A job that is gone because it ended has left its answer, which is collected first.
    const checks = [...this.held].map(async ([id, held]) => {
      held.isSent &&= (await redis.exists(queue.toKey(id))) > 0;
    });
    await Promise.all(checks);
  }

  private async collectAnswers(): Promise<void> {
    const key = answersKey(this.run);
    const answers = Object.entries(await this.redis.hgetall(key));
    if (answers.length === 0) return;
    this.workedAt = performance.now();
    for (const [id, text] of answers) {
      const held = this.held.get(id);
      if (!held) continue;
      const answer = decodeAnswer(text, held.chunk);
      this.held.delete(id);
      if ('refusal' in answer) held.reject(new QueueError(`a worker gave up: ${answer.refusal}`));
      else held.resolve(answer);
    }
    await this.redis.hdel(key, ...answers.map(([id]) => id));
  }

  private async sendChunks(): Promise<void> {
    const unsent = [...this.held].filter(([, { isSent }]) => !isSent);
    if (unsent.length === 0 || this.isClosed) return;
    for (const [, held] of unsent) held.isSent = true;
    await this.queue.addBulk(
      unsent.map(([jobId, { chunk }]) => ({
        name: 'chunk',
        data: { run: this.run, chunk: encode(chunk) },
        opts: { jobId },
      })),
    );
  }

  /** Keeps as many jobs waiting as are at work, and says so once if none is. */
  private async watchWorkers(): Promise<void> {
    const active = await this.queue.getActiveCount();
    this.room = LEAST_ROOM + 2 * active;
    if (active > 0) this.workedAt = performance.now();
    if (performance.now() - this.workedAt < WORKER_WAIT_MILLISECONDS) return;
    this.notify(`waiting for a worker: run superbasic worker --queue ${this.address.shown}`);
    this.workedAt = Infinity;
  }

  private fail(cause: string): void {
    this.failure ??= new QueueError(`cannot use Redis at ${this.address.shown}: ${cause}`);
    for (const { reject } of this.held.values()) reject(this.failure);
  }
}
