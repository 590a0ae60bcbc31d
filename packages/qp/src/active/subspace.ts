import { integers, reals } from '@superbasic/sparse-la/internal';
import type { Basis } from './basis.js';
import type { Move } from './move.js';
import type { NullSpace } from './search/search-direction.js';

/** The null space of a sparse basis. Z has the blocks -B⁻¹S, I and 0, and is never formed. */
export class Subspace implements NullSpace {
  count = 0;
  readonly members: Int32Array;
  private readonly work: Float64Array;

  constructor(private readonly basis: Basis) {
    this.members = integers(basis.columns.structurals);
    this.work = reals(basis.basics.length);
  }

  push(j: number): void {
    this.members[this.count++] = j;
  }

  remove(slot: number): void {
    const { members } = this;
    this.count--;
    for (let k = slot; k < this.count; k++) members[k] = members[k + 1];
  }

  expand(rates: Float64Array, move: Move): void {
    const { members, work, basis } = this;
    const { basics, columns } = basis;
    move.count = 0;
    for (let i = 0; i < work.length; i++) work[i] = 0;
    for (let k = 0; k < this.count; k++) {
      move.push(members[k], rates[k]);
      columns.addTo(work, members[k], -rates[k]);
    }
    basis.solve(work);
    for (let i = 0; i < work.length; i++) if (work[i] !== 0) move.push(basics[i], work[i]);
  }

  expandMember(slot: number, move: Move): void {
    const { basis } = this;
    const { count, indices, values } = basis.solveColumn(this.members[slot]);
    move.count = 0;
    move.push(this.members[slot], 1);
    for (let k = 0; k < count; k++) move.push(basis.basics[indices[k]], -values[indices[k]]);
  }

  reduce(vector: Float64Array, count: number, reduced: Float64Array): void {
    const { members, work, basis } = this;
    const { basics, columns } = basis;
    for (let i = 0; i < work.length; i++) work[i] = vector[basics[i]];
    basis.solveTransposed(work);
    for (let k = 0; k < count; k++) reduced[k] = vector[members[k]] - columns.dot(members[k], work);
  }
}
