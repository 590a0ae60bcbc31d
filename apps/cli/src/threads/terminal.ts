import { parentPort, workerData } from 'node:worker_threads';
import type { Assignment, Message } from './supervisor.js';

const { words, interrupt, columns } = workerData as Assignment;
const CLEAR_LINE = '\r\x1b[K';
/** An error quotes a mistyped flag or a misplaced word, which may be the URL of a queue. */
const CREDENTIALS = /(rediss?:\/\/).*@/gi;

/** The solvers only poll a signal, so this one can read the other thread's flag. */
const ctrlC = Object.defineProperty(new AbortController().signal, 'aborted', {
  get: () => Atomics.load(interrupt, 0) !== 0,
});

let isStatusShown = false;

function send(message: Message): void {
  parentPort?.postMessage(message);
}

function write(stream: 'stdout' | 'stderr', text: string): void {
  if (isStatusShown) send({ stream: 'stderr', text: CLEAR_LINE });
  isStatusShown = false;
  // Names from files must not steer the terminal.
  send({ stream, text: text.replace(/[^\P{Cc}\t\n]/gu, '?') });
}

/** The working thread's view of the process. */
export const terminal = {
  words,
  isInteractive: columns > 0 && process.env.TERM !== 'dumb',
  ctrlC,
  print: (text: string): void => write('stdout', `${text}\n`),
  warn: (text: string): void => write('stderr', `${text.replace(CREDENTIALS, '$1***@')}\n`),
  setExitCode: (exitCode: number): void => send({ exitCode }),

  /** Shows a line that the next output replaces. */
  showStatus(text: string): void {
    isStatusShown = true;
    send({ stream: 'stderr', text: CLEAR_LINE + text.slice(0, columns - 1) });
  },
};
