export type { Factorization, MinorIteration, OptionSpec } from '@superbasic/qp/internal';
export type {
  Cause,
  DerivativeComparison,
  IterationDetail,
  Observer,
  Remark,
  Snapshot,
} from './events.js';
export {
  defaultSettings,
  type OptionValues as Settings,
  optionTable,
  settingsFrom,
} from './options.js';
export { HELD, type Request, type Run, type Steps } from './requests.js';
export { drive, requestsFor } from './solve.js';
