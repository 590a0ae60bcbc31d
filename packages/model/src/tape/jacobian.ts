import { integers, reals } from '@superbasic/sparse-la/internal';
import { FIXED } from '../graph/graph.js';
import { Chain, type SparseRows } from './chain.js';
import type { Tape } from './tape.js';

/**
 * The gradients of all of a tape's roots, from one backward sweep.
 *
 * Each step has one owner: the root above it, or a cut, which is a step that two owners share. The
 * sweep gives each owner's gradient by variables and cuts, since an edge to either of those leads
 * straight to an entry of that gradient. The chain rule then removes the cuts, if there are any.
 */
export class Jacobian {
  /** A row for each root. */
  readonly rows: SparseRows;
  private readonly chain: Chain | undefined;
  private readonly owners: number[];
  private readonly target: Int32Array;
  /** The adjoints of the slots, and then the entries of the owners' gradients. */
  private readonly adjoint: Float64Array;
  private point = -1;

  constructor(readonly tape: Tape) {
    const { size, variables } = tape;
    const ownership = findOwners(tape);
    const { owners } = ownership;
    this.owners = owners;
    this.target = integers(tape.edgeStart[size]);
    const start = integers(owners.length + 1);
    const leaf = integers(this.target.length);
    placeEntries(tape, ownership, start, leaf, this.target);
    this.adjoint = reals(size + start[owners.length]);
    const local = { start, leaf, value: this.adjoint.subarray(size) };

    const cuts = owners.length - tape.rows.length;
    if (cuts > 0) {
      const all = owners.map((_, row) => row);
      const roots = all.splice(cuts);
      this.chain = new Chain(local, variables, all, roots, Infinity);
    }
    this.rows = this.chain ?? local;
  }

  /** Brings `rows` to the tape's point. */
  update(): void {
    const { tape, adjoint, owners } = this;
    if (this.point === tape.point) return;
    this.point = tape.point;
    adjoint.fill(0);
    for (let k = 0; k < owners.length; k++) adjoint[owners[k]] = 1;
    tape.sweepBack(adjoint, this.target);
    this.chain?.update();
  }
}

interface Ownership {
  /** The cuts and then the roots, in the tape's order. */
  readonly owners: number[];
  /** Links each owner to a list of its other steps, which ends at 0. */
  readonly next: Int32Array;
}

function findOwners(tape: Tape): Ownership {
  const { size, variables, edgeStart, child, degree, firstRoot } = tape;
  const owner = integers(size).fill(-1);
  const next = integers(size);
  const owners: number[] = [];
  for (let slot = size - 1; slot >= variables; slot--) {
    const own = slot >= firstRoot ? slot : owner[slot];
    if (own === slot) {
      owners.push(slot);
    } else if (own >= 0) {
      next[slot] = next[own];
      next[own] = slot;
    }
    for (let edge = edgeStart[slot], end = edgeStart[slot + 1]; edge < end; edge++) {
      const below = child[edge];
      if (below < variables || degree[below] === FIXED) continue;
      owner[below] = owner[below] < 0 || owner[below] === own ? own : below;
    }
  }
  return { owners: owners.reverse(), next };
}

/** Lists each owner's leaves, and points every edge at an entry or at a step's adjoint. */
function placeEntries(
  { size, variables, edgeStart, child }: Tape,
  { owners, next }: Ownership,
  start: Int32Array,
  leaf: Int32Array,
  target: Int32Array,
): void {
  const leafOf = integers(size).fill(-1);
  for (let j = 0; j < variables; j++) leafOf[j] = j;
  const entryOf = integers(variables + owners.length).fill(-1);
  // Steps that no variable moves have no owner, and keep these.
  for (let edge = 0; edge < target.length; edge++) target[edge] = child[edge];
  let entries = 0;
  for (let row = 0; row < owners.length; row++) {
    let slot = owners[row];
    leafOf[slot] = variables + row;
    do {
      for (let edge = edgeStart[slot], end = edgeStart[slot + 1]; edge < end; edge++) {
        const found = leafOf[child[edge]];
        if (found < 0) continue;
        if (entryOf[found] < start[row]) {
          entryOf[found] = entries;
          leaf[entries++] = found;
        }
        target[edge] = size + entryOf[found];
      }
      slot = next[slot];
    } while (slot !== 0);
    start[row + 1] = entries;
  }
}
