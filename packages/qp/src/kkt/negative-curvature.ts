import { UNREFINED } from './kkt-system.js';
import type { Pair } from './point.js';
import { dot } from './vectors.js';
import type { Workspace } from './workspace.js';

const MOST_SOLVES = 12;

/**
 * Inverse iteration on a factor that holds `proximal` I too much. It finds a `direction`, of
 * length 1 in x and in the null space of the rows, along which H + D curves down, if it can.
 */
export function findNegativeCurvature(
  { problem, system, force, step }: Workspace,
  proximal: number,
  direction: Pair,
): boolean {
  const n = problem.matrix.columns;
  const onRows = step.y.fill(0);
  const { z } = direction;
  // Any fixed start will do that shares no symmetry with the problem.
  for (let j = 0; j < n; j++) z[j] = Math.sin((j + 1) * (j + 2));
  force.fill(0);
  let found = false;
  for (let solves = 0; solves < MOST_SOLVES; solves++) {
    for (let j = 0; j < n; j++) force[j] = z[j];
    system.solve(force, onRows, UNREFINED, direction);
    const square = dot(z, z, n);
    found = dot(z, force, n) / square < 0.999 * proximal;
    const factor = 1 / Math.sqrt(square);
    for (let j = 0; j < z.length; j++) z[j] *= factor;
  }
  return found;
}
