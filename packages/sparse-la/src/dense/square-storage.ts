import type { Kernels } from './kernels.js';
import { createWorkspace, type Workspace } from './workspace.js';

/**
 * A square matrix in a workspace, with entry (i, j) at `i * stride + j`, followed by two vectors
 * through which callers' arrays reach the kernels.
 */
export class SquareStorage implements Workspace {
  readonly data: Float64Array;
  readonly kernels: Kernels;
  readonly stride: number;
  /** The offsets of the two vectors. */
  readonly first: number;
  readonly second: number;

  constructor(readonly capacity: number) {
    // Twice an odd number: rows are aligned for SIMD, and do not compete for the same cache sets.
    this.stride = 2 * (((capacity + 1) >> 1) | 1);
    this.first = capacity * this.stride;
    this.second = this.first + this.stride;
    const { data, kernels } = createWorkspace(this.second + this.stride);
    this.data = data;
    this.kernels = kernels;
  }

  load(n: number, vector: ArrayLike<number>, offset: number): void {
    const { data } = this;
    for (let i = 0; i < n; i++) data[offset + i] = vector[i];
  }

  unload(n: number, offset: number, vector: Float64Array): void {
    const { data } = this;
    for (let i = 0; i < n; i++) vector[i] = data[offset + i];
  }

  clear(n: number, offset: number): void {
    const { data } = this;
    for (let i = 0; i < n; i++) data[offset + i] = 0;
  }

  /** Makes the leading n by n block a multiple of the identity. */
  setIdentity(n: number, multiple: number): void {
    for (let i = 0; i < n; i++) {
      this.clear(n, i * this.stride);
      this.data[i * this.stride + i] = multiple;
    }
  }
}
