export type { Kernels } from './kernels.js';
export { SymmetricMatrix } from './symmetric-matrix.js';
export { TriangularFactor } from './triangular-factor.js';
export { createWorkspace, plainWorkspace, simdWorkspace, type Workspace } from './workspace.js';
