export type { CscMatrix, Pattern, Triplets } from './csc.js';
export { InputError } from './input-error.js';
