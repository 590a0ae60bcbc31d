import { bytes, integers, reals } from '../pool.js';
import type { AssemblyTree } from './assembly-tree.js';
import type { Graph } from './graph.js';

const ROUNDS = 4;

/**
 * Matches each row whose diagonal is within `weak` of zero to a neighbour of its own, as far as
 * greed can. Once that mate is eliminated the row has a pivot. A good mate is strongly tied to the
 * row and has few other neighbours. `values` is the scaled matrix in the tree's order. Returns each
 * row's mate or -1, in the graph's numbering.
 */
export function findMates(
  { size, start }: Graph,
  tree: AssemblyTree,
  values: Float64Array,
  weak: number,
): Int32Array {
  const { order, columnStart, rowIndex } = tree;
  const mates = integers(size).fill(-1);
  const taken = bytes(size);
  const choice = integers(size);
  const merit = reals(size);

  const consider = (row: number, mate: number, magnitude: number) => {
    const value = row === mate ? Infinity : magnitude / (start[mate + 1] - start[mate]);
    if (taken[mate] || value <= merit[row]) return;
    merit[row] = value;
    choice[row] = mate;
  };

  for (let round = 0; round < ROUNDS; round++) {
    merit.fill(0);
    for (let j = 0; j < size; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
        const magnitude = Math.abs(values[p]);
        if (!(magnitude > weak)) continue;
        consider(order[j], order[rowIndex[p]], magnitude);
        consider(order[rowIndex[p]], order[j], magnitude);
      }
    }
    for (let row = 0; row < size; row++) {
      const mate = choice[row];
      if (merit[row] === 0 || mate === row || taken[row] || taken[mate]) continue;
      taken[row] = taken[mate] = 1;
      mates[row] = mate;
    }
  }
  return mates;
}
