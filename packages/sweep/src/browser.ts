/* All that runs in the caller's thread, and so in a browser too. */
export { InputError } from '@superbasic/sparse-la';
export type { Case, SweepOptions } from './cases/table.js';
export type { Hunt, Minimum } from './hunt/tally.js';
export { multistart } from './multistart.js';
export type { MultistartOptions } from './options.js';
export type { Outcome } from './outcome.js';
export { sweep } from './sweep.js';
