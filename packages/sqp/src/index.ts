export { State } from '@superbasic/qp';
export { InputError, type Pattern, type Triplets } from '@superbasic/sparse-la';
export type { Iteration } from './events.js';
export { type Constraint, type Minimization, minimize } from './minimize.js';
export type { Options } from './options.js';
export type { AsyncProblem, Evaluation, LagrangianHessian, Problem } from './problem/statement.js';
export type { Culprit, Result, Status, WarmStart } from './result.js';
export { solve, solveAsync } from './solve.js';
