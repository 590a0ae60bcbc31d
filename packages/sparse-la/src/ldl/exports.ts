export type { Inertia } from './block-diagonal.js';
export type { LowerPattern } from './graph.js';
export { type FactorizeOptions, SparseLdl } from './sparse-ldl.js';
