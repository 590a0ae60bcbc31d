export type { CscMatrix, Pattern, Triplets } from './csc.js';
export { InputError } from './input-error.js';
export { factorLu, type LinearSolution, type LuFactors, solveLinear } from './lu/factor-lu.js';
export type { LuOptions, Pivoting } from './lu/settings.js';
export { multiply, multiplyTransposed } from './products.js';
export { transpose } from './transpose.js';
export { fromRows, fromTriplets } from './triplets.js';
