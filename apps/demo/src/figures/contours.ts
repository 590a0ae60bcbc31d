import * as Plot from '@observablehq/plot';
import type { Landscape } from '../protocol.js';
import { colours } from './common.js';

const LEVELS = 13;
const HUGE = 1e300;

/** The objective's contours, deeper in colour as it improves, under a veil where it is infeasible. */
export function contourMarks(landscape: Landscape): Plot.Markish[] {
  const { extent, size, merit, excess, equalities } = landscape;
  const [[x1, x2], [y1, y2]] = extent;
  const contour = (values: Float64Array, thresholds: number[], style: Plot.ContourOptions) =>
    Plot.contour(values, {
      ...{ width: size, height: size, x1, x2, y1, y2, clip: true },
      ...{ value: Plot.identity, thresholds, ...style },
    });
  const levels = levelsOf(merit);
  const shading = { fill: colours.accent, fillOpacity: 0.075 };
  const lines = { stroke: colours.accent, strokeOpacity: 0.35, strokeWidth: 0.75 };
  const veil = { fill: 'var(--veil)', stroke: colours.ink, strokeWidth: 1.25 };
  return [
    levels.length > 0 ? contour(merit.map(finite), levels, { ...shading, ...lines }) : null,
    contour(excess.map(finite), [0], veil),
    equalities.map((residuals) =>
      contour(residuals, [0], { stroke: colours.violet, strokeWidth: 2 }),
    ),
  ];
}

/** Plot would fill a gap from its neighbours, so an undefined value becomes the lowest. */
const finite = (value: number) => (value > -HUGE ? Math.min(value, HUGE) : -HUGE);

/** Quantiles, which suit any range of values, and which crowd towards the best. */
function levelsOf(merit: Float64Array): number[] {
  const sorted = merit.filter(Number.isFinite).sort().reverse();
  if (sorted.length === 0) return [];
  const quantile = (k: number) => sorted[Math.floor(((k + 1) / (LEVELS + 1)) ** 2 * sorted.length)];
  return [...new Set(Array.from({ length: LEVELS }, (_, k) => quantile(k)))].reverse();
}
