export { compile, type Statement } from './compile.js';
export { Graph, type Node } from './graph/graph.js';
export { Binary, Unary } from './graph/operators.js';
export { NONE } from './graph/split.js';
export * from './index.js';
export { posedProblem } from './modelling/posed-problem.js';
export { doubled } from './storage.js';
