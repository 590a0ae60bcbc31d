export {
  type CscMatrix,
  fromRows,
  fromTriplets,
  InputError,
  type Triplets,
} from '@superbasic/sparse-la';
export type { QpIteration, QpOptions } from './options.js';
export type { QpInput, QpProblem } from './problem.js';
export type { FarkasCertificate, QpResult, QpStatus, QpWarmStart } from './result.js';
export { State } from './slack-problem.js';
export { solveQp } from './solve/solve-qp.js';
