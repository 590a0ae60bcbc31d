/* For the command, in Node alone. */
export type { ModelSource, Source } from './batch/batch.js';
export { InOrder } from './batch/in-order.js';
export { finishHunt } from './batch/run-hunt.js';
export { runSweep } from './batch/run-sweep.js';
export { parametersByName } from './cases/case-solver.js';
export type { CaseTable } from './cases/table.js';
export { batchLimits, checkWhole } from './options.js';
export { QueueError } from './places/queue/queue-error.js';
export { serveQueue } from './places/queue/worker.js';
export { Venue } from './places/venue.js';
