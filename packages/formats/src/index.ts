export type { Source } from './decode.js';
export { FormatError } from './format-error.js';
export { limits } from './limits.js';
export type { MpsFile, MpsProblem } from './mps/draft.js';
export { readMps } from './mps/read-mps.js';
export { type NlFile, type NlOptions, readNl } from './nl/read-nl.js';
export type { Suffix } from './nl/segments.js';
export { type SolContents, writeSol } from './nl/write-sol.js';
