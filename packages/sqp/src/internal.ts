export type { Factorization, MinorIteration, OptionSpec } from '@superbasic/qp/internal';
export { majorLoop } from './driver/major-loop.js';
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
export { drive } from './solve.js';
