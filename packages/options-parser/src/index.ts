export { type Block, type Fault, parseBlock } from './block.js';
export { decodeText, splitLines } from './decode.js';
export { type Diagnostic, limits, type Span } from './diagnostic.js';
export { type Option, type ParsedLine, parseKeyword, parseLine } from './line.js';
export { parseNumber } from './number.js';
export { type Keyword, Vocabulary } from './vocabulary.js';
