import type { Context } from '../problem/context.js';
import { Point } from '../problem/point.js';
import { seededRandom } from '../random.js';
import type { Steps } from '../requests.js';
import { clamp } from '../vectors.js';

const PROBES = 3;
const ULPS = 16;

/**
 * Whether the reduced gradient is as near zero as the arithmetic allows: each entry that fails
 * its tolerance changes by more than its own size when x moves in its last few digits. With
 * differences, x is known only to the square of their interval.
 */
export function* isRoundingError(
  context: Context,
  point: Point,
  multipliers: Float64Array,
  toleranceAt: (value: number) => number,
): Steps<boolean> {
  const { structure, scaling, evaluator } = context;
  const { n, m } = structure;
  const { lower, upper } = scaling;
  const { values } = point;
  const gapOf = (j: number, d: number) =>
    Math.abs(d) * clamp(d > 0 ? values[j] - lower[j] : upper[j] - values[j], 0, 1);
  for (let i = 0; i < m; i++)
    if (gapOf(n + i, multipliers[i]) > toleranceAt(values[n + i])) return false;

  const intervals = evaluator.differences?.intervals;
  intervals?.fitTo(point);
  const resolution = values
    .slice(0, n)
    .map(
      (x, j) =>
        ULPS *
        (intervals
          ? intervals.relative * intervals.widths[j] * scaling.factors[j]
          : Number.EPSILON * (1 + Math.abs(x))),
    );
  const reduced = new Float64Array(n);
  const nearby = new Float64Array(n);
  const jitter = new Float64Array(n);
  const probe = new Point(structure, scaling);
  const random = seededRandom();
  point.lagrangianGradient(multipliers, reduced);
  for (let k = 0; k < PROBES; k++) {
    for (let j = 0; j < n; j++) {
      const side = k === 0 ? -Math.sign(reduced[j]) : 2 * random() - 1;
      probe.values[j] = clamp(values[j] + side * resolution[j], lower[j], upper[j]);
    }
    if (!(yield* evaluator.evaluate(probe, true)) || !(yield* evaluator.differentiate(probe)))
      continue;
    probe.lagrangianGradient(multipliers, nearby);
    for (let j = 0; j < n; j++) jitter[j] = Math.max(jitter[j], Math.abs(nearby[j] - reduced[j]));
    if (reduced.every((d, j) => gapOf(j, d) <= toleranceAt(values[j]) + 4 * jitter[j])) return true;
  }
  return false;
}
