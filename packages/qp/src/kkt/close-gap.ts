import type { Ending } from '../slack-problem.js';
import { Convergence } from './convergence.js';
import type { InteriorPoint } from './interior-point.js';
import type { Point } from './point.js';
import { largest } from './vectors.js';
import type { Workspace } from './workspace.js';

/**
 * Each digit of the relative gap, down to this, spares a crossover many pivots. Past it, the
 * diagonal is so uneven that the factor delays pivots by the thousand.
 */
const CLEAR_GAP = 1e-10;
/** Below this gap rounding may be in the way, so only a few more iterations are spent. */
const NOISY_GAP = 1e-9;
const SPARE_ITERATIONS = 6;
/** A run that stalls below this gap still gives the simplex method a good start. */
const USEFUL_GAP = 1e-4;
/** The most that the start's unrefined solve leaves of a residual, beside the size of the point. */
const CONSISTENT = 1e-6;

/** Runs the interior method on an LP. An ending of `optimal` is advice, for a crossover to confirm. */
export function closeGap(work: Workspace, interior: InteriorPoint, point: Point): Ending {
  if (!interior.start(undefined)) return 'numerical-failure';
  // The start is on the rows, unless they contradict each other. Then the proof needs them all.
  if (largest(point.rowResidual) <= CONSISTENT * (1 + point.primalSize))
    work.system.omitDependentRows();
  const convergence = new Convergence(interior, point);
  let spare = SPARE_ITERATIONS;
  while (convergence.error >= CLEAR_GAP && spare > 0 && !convergence.hasStalled) {
    const ending = work.limitReached() ?? interior.iterate();
    if (ending) return ending;
    convergence.update();
    if (convergence.error < NOISY_GAP) spare--;
  }
  return convergence.error < USEFUL_GAP ? 'optimal' : 'numerical-failure';
}
