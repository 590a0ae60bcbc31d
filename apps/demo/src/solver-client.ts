import type { Job, Order, Reply } from './protocol.js';
import { newStopFlag, raise } from './stop-flag.js';

/** How long a job that is no longer wanted may keep the next one waiting, in milliseconds. */
const PATIENCE = 1000;

export type Listener = (reply: Reply | { readonly kind: 'ended' }) => void;

interface Task {
  readonly job: Job;
  readonly listener: Listener;
}

/** Runs one job at a time in a worker. Of those that arrive meanwhile, only the last is kept. */
export class SolverClient {
  #worker: Worker | undefined;
  #running: (Task & { readonly stopFlag: string }) | undefined;
  #waiting: Task | undefined;
  #deadline: number | undefined;

  submit(job: Job, listener: Listener): void {
    this.#waiting = { job, listener };
    if (!this.#running) this.#next();
  }

  /** Asks for the best point so far. The solver looks between its iterations. */
  stop(): void {
    const dropped = this.#waiting;
    if (dropped) {
      this.cancel();
      dropped.listener({ kind: 'ended' });
    } else if (this.#running) raise(this.#running.stopFlag);
  }

  /** Stops the job, by force if it does not answer soon. */
  cancel(): void {
    this.#waiting = undefined;
    if (!this.#running) return;
    raise(this.#running.stopFlag);
    this.#deadline ??= window.setTimeout(() => this.terminate(), PATIENCE);
  }

  /** Ends the job at once, with no result. */
  terminate(): void {
    this.#discardWorker();
    this.#finish({ kind: 'ended' });
  }

  #next(): void {
    if (!this.#waiting) return;
    const stopFlag = newStopFlag();
    this.#running = { ...this.#waiting, stopFlag };
    this.#waiting = undefined;
    this.#worker ??= this.#newWorker();
    this.#worker.postMessage({ job: this.#running.job, stopFlag } satisfies Order);
  }

  #finish(reply: Parameters<Listener>[0]): void {
    const finished = this.#running;
    if (!finished) return;
    raise(finished.stopFlag);
    clearTimeout(this.#deadline);
    this.#running = this.#deadline = undefined;
    this.#next();
    finished.listener(reply);
  }

  #newWorker(): Worker {
    const worker = new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data.kind === 'progress') this.#running?.listener(data);
      else this.#finish(data);
    };
    worker.onerror = ({ message = 'it could not be loaded' }) => {
      this.#discardWorker();
      this.#finish({ kind: 'refused', message: `The solver failed: ${message}.` });
    };
    return worker;
  }

  #discardWorker(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
