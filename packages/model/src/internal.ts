export { compile, NONE, type Statement } from './compile.js';
export { Graph, type Node } from './graph/graph.js';
export { Binary, Unary } from './graph/operators.js';
