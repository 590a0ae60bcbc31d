import { integers, reals } from '../pool.js';
import type { Fronts } from './assembly-tree.js';
import type { EliminationTree } from './elimination-tree.js';

// Costs, in units of about a nanosecond.
const FRONT_COST = 60;
const CONTRIBUTED_ENTRY_COST = 3;
const STORED_ENTRY_COST = 6;
const FLOP_COST = 0.1;

/**
 * Groups the columns of L into fronts. A front joins its parent if the zeros that it then holds
 * cost less than a front of its own.
 */
export function amalgamate(tree: EliminationTree): Fronts {
  const { parent, below } = tree;
  const size = parent.length;
  const last = integers(size);
  const pivots = integers(size).fill(1);
  const zeros = reals(size);
  const widestChild = integers(size).fill(-1);
  const nextChild = integers(size).fill(-1);

  for (let j = 0; j < size; j++) {
    last[j] = j;
    for (let child = widestChild[j]; child >= 0; child = nextChild[child]) {
      const added = pivots[child] * (pivots[j] + below[j] - below[child]);
      const total = added + zeros[child] + zeros[j];
      const cost = total * (STORED_ENTRY_COST + 2 * FLOP_COST * below[j]);
      const saving = FRONT_COST + (CONTRIBUTED_ENTRY_COST * below[child] * below[child]) / 2;
      if (added > 0 && cost > saving) continue;
      last[child] = j;
      pivots[j] += pivots[child];
      zeros[j] = total;
    }
    if (parent[j] < 0) continue;
    // The widest child goes first in the list, since it has the most to gain.
    const widest = widestChild[parent[j]];
    if (widest < 0 || below[j] >= below[widest]) {
      nextChild[j] = widest;
      widestChild[parent[j]] = j;
    } else {
      nextChild[j] = nextChild[widest];
      nextChild[widest] = j;
    }
  }
  for (let j = size - 1; j >= 0; j--) last[j] = last[last[j]];
  return numberFronts(tree, last);
}

/** Given for each column the last one of its front, numbers the fronts in the order of those. */
function numberFronts(tree: EliminationTree, last: Int32Array): Fronts {
  const frontOf = integers(last.length);
  let fronts = 0;
  for (let j = 0; j < last.length; j++) if (last[j] === j) frontOf[j] = fronts++;
  const parent = integers(fronts);
  const boundarySize = integers(fronts);
  for (let j = last.length - 1; j >= 0; j--) {
    frontOf[j] = frontOf[last[j]];
    if (last[j] !== j) continue;
    parent[frontOf[j]] = tree.parent[j] < 0 ? -1 : frontOf[tree.parent[j]];
    boundarySize[frontOf[j]] = tree.below[j];
  }
  return { order: tree.order, frontOf, parent, boundarySize };
}
