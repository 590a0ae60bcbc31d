export type { Diagnostic } from '@superbasic/options-parser';
export { BasisError } from './basis/partition.js';
export { basisSizeLimit, loadBasis } from './basis/read.js';
export { type KeywordInfo, listKeywords } from './options/keywords.js';
export { OptionSet } from './options/option-set.js';
export { type Outputs, type Report, startReport } from './report.js';
