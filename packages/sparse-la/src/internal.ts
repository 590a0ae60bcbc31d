export { withValues } from './csc.js';
export * from './dense/exports.js';
export * from './index.js';
export * from './ldl/exports.js';
export { BasisLu } from './lu/basis-lu.js';
export { Elimination } from './lu/elimination.js';
export type { LuSettings } from './lu/settings.js';
export { checkRoom, MemoryError } from './memory-error.js';
export { bytes, copyOf, integers, reals, switchScratch, withScratch } from './pool.js';
export { addProduct, addTransposedProduct } from './products.js';
export { SparseVector } from './sparse-vector.js';
export { type PlacedMatrix, refreshValues, transposeWithPlaces } from './transpose.js';
export { fromPattern } from './triplets.js';
export {
  checkCsc,
  checkLength,
  checkPattern,
  checkVector,
  readBounds,
} from './validate.js';
