import { isatty } from 'node:tty';
import { type ResourceLimits, Worker } from 'node:worker_threads';

/** What the working thread is given. */
export interface Assignment {
  readonly words: string[];
  /** Shared memory: its one entry turns to 1 on Ctrl-C. */
  readonly interrupt: Int32Array;
  /** The width of the terminal on standard error, or 0 if there is none. */
  readonly columns: number;
}

export type Message =
  { readonly stream: 'stdout' | 'stderr'; readonly text: string } | { readonly exitCode: number };

const INTERRUPTED = 130;
/** npm passes on a Ctrl-C that the terminal has already sent, and that is no second press. */
const ECHO_MILLISECONDS = 500;
const LONG_RUNS = ['sweep', 'worker'];

/**
 * Runs the program in a worker. A thread that is solving never sees a signal, so this one stays
 * idle to catch Ctrl-C, and to write the worker's output as it comes.
 */
export function supervise(entry: URL): void {
  const interrupt = new Int32Array(new SharedArrayBuffer(4));
  const columns = isatty(2) ? process.stderr.columns || 80 : 0;
  const workerData: Assignment = { words: process.argv.slice(2), interrupt, columns };
  const resourceLimits = LONG_RUNS.includes(workerData.words[0]) ? steadyHeap() : undefined;
  const worker = new Worker(entry, { workerData, resourceLimits });

  worker.on('message', (message: Message) => {
    if ('exitCode' in message) process.exitCode = message.exitCode;
    else process[message.stream].write(message.text);
  });
  worker.on('error', (error: NodeJS.ErrnoException) => {
    const hint = 'out of memory: allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES';
    console.error(`superbasic: ${error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? hint : error.stack}`);
    process.exitCode = 1;
  });
  // The reader of a pipe has gone, as with `| head`.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE')
      console.error(`superbasic: cannot write the output: ${error.message}`);
    process.exit(1);
  });
  process.stderr.on('error', () => process.exit(1));

  let firstPress: number | undefined;
  process.on('SIGINT', () => {
    firstPress ??= performance.now();
    Atomics.store(interrupt, 0, 1);
    if (performance.now() - firstPress > ECHO_MILLISECONDS) process.exit(INTERRUPTED);
  });
}

/** Left alone, V8 lets garbage pile up to four times the live data, the more so as a run goes on. */
function steadyHeap(): ResourceLimits {
  process.getBuiltinModule('node:v8').setFlagsFromString('--heap-growing-percent=50');
  return { maxYoungGenerationSizeMb: 12 };
}
