export type { Factorization, MinorIteration, OptionSpec } from '@superbasic/qp/internal';
export { answerAtOnce } from './driver/callbacks.js';
export { TimeSlice } from './driver/time-slice.js';
export type {
  Cause,
  DerivativeComparison,
  IterationDetail,
  Observer,
  Remark,
  Snapshot,
} from './events.js';
export * from './index.js';
export { minimizeWith } from './minimize.js';
export {
  defaultSettings,
  type OptionValues as Settings,
  optionTable,
  settingsFrom,
} from './options.js';
export { checkKnownKeys } from './problem/slips.js';
export type { Prelude } from './requests.js';
export { HELD, type Request, type Run, type Steps } from './requests.js';
export { drive, driveAsync, requestsFor } from './solve.js';
export { addMultiple, clamp, dot } from './vectors.js';
