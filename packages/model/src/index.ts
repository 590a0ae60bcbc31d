export { InputError } from '@superbasic/sparse-la';
export { type Options, State } from '@superbasic/sqp';
export type { CompiledProblem } from './compile.js';
export type { Start, Values } from './modelling/by-name.js';
export type { Expression, Operand, Relation } from './modelling/expression.js';
export type {
  Binding,
  Constraint,
  Each,
  EachOfMany,
  Parameter,
  Scope,
  Shaped,
  Variable,
  VariableOptions,
} from './modelling/items.js';
export {
  type ConstraintOptions,
  type Contents,
  type FormulaOptions,
  Model,
  type SolveOptions,
} from './modelling/model.js';
export type { Solution } from './modelling/solution.js';
export type { Sensitivity } from './sensitivity/sensitivity.js';
export { FormulaError } from './text/formula-error.js';
