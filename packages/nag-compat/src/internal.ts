export type { Diagnostic } from '@superbasic/options-parser';
export { type KeywordInfo, listKeywords } from './options/keywords.js';
export { OptionSet } from './options/option-set.js';
