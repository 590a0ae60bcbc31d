import { isMainThread } from 'node:worker_threads';
import { supervise } from './threads/supervisor.js';

// Both threads enter here, so that the program still works when it is bundled.
const entry = new URL(import.meta.url);
if (isMainThread) supervise(entry);
else import('./program.js').then(({ run }) => run(entry));
