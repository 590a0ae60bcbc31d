/* The entry that the `node` condition selects: all of browser.ts, with threads and the queue. */
export * from './browser.js';
export { multistartAsync, type ParallelOptions, sweepAsync } from './parallel.js';
