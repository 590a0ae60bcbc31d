import { displaced } from '../problem/perturbation.js';
import { seededRandom } from '../random.js';
import type { Examination } from './examination.js';

const ASIDE = 0.1;

/**
 * Where the curvature is zero, or several bounds hold with no force, the way down may be a narrow
 * cone or a curve, and no few probes can rule that out. A method finds it from almost any start. So
 * if a cold start was never left, this is a point nearby from which to see whether it is come back to.
 */
export function pointAside(
  { context, face }: Examination,
  isCurved = false,
): Float64Array | undefined {
  const { structure, sizes, settings, run } = context;
  if (sizes.variation > 0 || run.warmStart || settings.iterationLimit === 0) return undefined;
  const isCornered = structure.nonlinearVariables.filter((j) => face.inward[j]).length > 1;
  if (isCurved && !isCornered && sizes.objective > 0) return undefined;
  return displaced(face.point.x, structure, ASIDE, 0.5, seededRandom(), sizes.variables);
}
