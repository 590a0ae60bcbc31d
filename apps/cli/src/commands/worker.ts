import { serveQueue } from '@superbasic/sweep/internal';
import { blameQueue, checkBatchFlags } from '../batches/flags.js';
import { terminal } from '../threads/terminal.js';

/** Serves a queue until Ctrl-C. */
export async function workerCommand(flags: { queue: string; jobs?: number }): Promise<void> {
  checkBatchFlags(flags);
  await serveQueue({ ...flags, signal: terminal.ctrlC, notify: terminal.warn }).catch(blameQueue);
}
