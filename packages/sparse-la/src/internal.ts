export * from './dense/exports.js';
export * from './ldl/exports.js';
export { addProduct, addTransposedProduct } from './products.js';
export { type PlacedMatrix, refreshValues, transposeWithPlaces } from './transpose.js';
export { fromPattern } from './triplets.js';
export {
  checkCsc,
  checkDimension,
  checkLength,
  checkPattern,
  checkVector,
  readBounds,
} from './validate.js';
