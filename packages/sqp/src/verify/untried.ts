import type { Context } from '../problem/context.js';
import type { Face } from './face.js';

/** Moves that differ by less than this share are the same, and one that is so small is none. */
const SAME = 1e-6;

/**
 * The variables that nothing holds firmly, and that have never moved or have moved as one with
 * another. They may lie on a plane of symmetry, which no method leaves by itself.
 */
export function untriedVariables({ structure, sizes, scaling }: Context, face: Face): number[] {
  const { travelled } = sizes;
  const loose = Array.from(structure.nonlinearVariables)
    .filter((j) => !face.held[j] || face.inward[j])
    .sort((a, b) => travelled[a] - travelled[b]);
  const areTwins = (a: number, b: number) => travelled[a] >= (1 - SAME) * travelled[b];
  return loose.filter(
    (j, k) =>
      travelled[j] * scaling.factors[j] <= SAME * face.sizes[j] ||
      areTwins(loose[k - 1], j) ||
      areTwins(j, loose[k + 1]),
  );
}
