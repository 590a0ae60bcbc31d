export { Analyses } from './analyses.js';
export type { Inertia } from './block-diagonal.js';
export type { LowerPattern } from './graph.js';
export { SparseLdl } from './sparse-ldl.js';
