export { Basis } from './active/basis.js';
export { ActiveSetSolver } from './active/solver.js';
export { type Algorithm, chooseAlgorithms } from './choose-algorithms.js';
export { DensePrimalSolver } from './dense/dense-primal.js';
export { equilibrate, type Scales } from './equilibrate.js';
export * from './index.js';
export { KktSolver } from './kkt/kkt-solver.js';
export { type Accuracy, KktSystem } from './kkt/kkt-system.js';
export { markBasis } from './kkt/mark-basis.js';
export { Pair } from './kkt/point.js';
export { type MethodSettings, methodOptions } from './method-options.js';
export type { Factorization, MinorIteration, Monitor } from './monitor.js';
export { nearMiss } from './near-miss.js';
export {
  defaultsOf,
  type OptionSpec,
  option,
  resolveOptions,
  type SettingsOf,
} from './option-table.js';
export { type QpSettings, qpOptionTable } from './options.js';
export type {
  Controls,
  Ending,
  HessianOperator,
  HessianParts,
  Iterate,
  Outcome,
  SlackProblem,
} from './slack-problem.js';
export { attemptAll } from './solve/attempts.js';
export { checkFarkas, checkRay } from './solve/certificates.js';
export type { Finding } from './solve/judge.js';
export { ScaledProblem } from './solve/scaled-problem.js';
export type { StandardForm } from './solve/standard-form.js';
export { wholeSymmetric } from './solve/symmetric.js';
