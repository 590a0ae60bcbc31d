export type { CscMatrix, Pattern, Triplets } from './csc.js';
export { InputError } from './input-error.js';
export { multiply, multiplyTransposed } from './products.js';
export { transpose } from './transpose.js';
export { fromRows, fromTriplets } from './triplets.js';
