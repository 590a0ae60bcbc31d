export { Analyses } from './analyses.js';
export type { Inertia } from './block-diagonal.js';
export { SparseLdl } from './sparse-ldl.js';
