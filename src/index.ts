/* The everyday names. Each package in full is a subpath, such as `superbasic/sqp`. */
export {
  type CurveFit,
  curveFit,
  type Equations,
  type Fit,
  type FitOptions,
  findRoot,
  type LeastSquares,
  leastSquares,
} from '@superbasic/fit';
export {
  type Expression,
  FormulaError,
  Model,
  type Parameter,
  type Sensitivity,
  type Solution,
  type Variable,
} from '@superbasic/model';
export {
  type QpInput,
  type QpIteration,
  type QpOptions,
  type QpProblem,
  type QpResult,
  type QpStatus,
  type QpWarmStart,
  solveQp,
} from '@superbasic/qp';
export { type CscMatrix, fromRows, fromTriplets, InputError } from '@superbasic/sparse-la';
export {
  type AsyncProblem,
  type Evaluation,
  type Iteration,
  type Minimization,
  minimize,
  minimizeAsync,
  type Options,
  type Problem,
  type Result,
  State,
  type Status,
  solve,
  solveAsync,
  type WarmStart,
} from '@superbasic/sqp';
export {
  type Hunt,
  type Minimum,
  multistart,
  type Outcome,
  sweep,
} from '@superbasic/sweep/browser';
