import * as Plot from '@observablehq/plot';
import { element, note } from '../page/dom.js';
import { figures, grouped } from '../page/numbers.js';
import type { FitView, Listing } from '../protocol.js';
import { colours, plot, shortened } from './common.js';

const tickFormat = (value: number) => figures(value, 6);

/** The curve through the points, the residuals beneath, and the parameters with their errors. */
export function fitFigure(fit: FitView, variables: Listing, width: number): Element[] {
  const { points, residuals, curve, count } = fit;
  const [across, up] = fit.labels.map((label) => shortened(label, 36));
  const frame = { width, marginLeft: 56, marginRight: 12, marginTop: 24 };
  const x = { domain: [curve[0][0], curve[curve.length - 1][0]], inset: 8, tickFormat };
  const dots = { fill: colours.warm, r: points.length > 200 ? 1.5 : 3.5 };
  const reach = Math.max(...residuals.map(([, residual]) => Math.abs(residual)));
  // Round-off is not blown up to look like scatter.
  const floor = 1e-6 * Math.max(...points.map(([, value]) => Math.abs(value))) || 1;
  const half = Math.max(reach, floor);
  return [
    plot('The fitted curve through the points', {
      ...frame,
      height: 220,
      marginBottom: 4,
      x: { ...x, axis: null },
      y: { label: up, grid: true, nice: true, ticks: 5, tickFormat },
      marks: [Plot.dot(points, dots), Plot.line(curve, { stroke: colours.accent, strokeWidth: 2 })],
    }),
    plot('The residuals', {
      ...frame,
      height: 120,
      marginBottom: 34,
      x: { ...x, label: across, ticks: width / 80 },
      y: { label: 'Residual', domain: [-half, half], nice: true, ticks: 3, tickFormat },
      marks: [Plot.ruleY([0], { stroke: colours.accent }), Plot.dot(residuals, dots)],
    }),
    estimates(variables, fit),
    ...(count > points.length
      ? [note(`All ${grouped(count)} points are fitted, and ${grouped(points.length)} are drawn.`)]
      : []),
  ];
}

function estimates({ names, values }: Listing, { errors }: FitView): Element {
  const headings = ['Parameter', 'Estimate', ...(errors ? ['Standard error'] : [])];
  const errorText = (error: number) =>
    Number.isNaN(error) ? 'on a bound, or undetermined' : `± ${figures(error, 3)}`;
  const rows = names.map((name, j) =>
    element(
      'tr',
      {},
      element('th', { scope: 'row' }, shortened(name, 16)),
      element('td', {}, figures(values[j], 6)),
      ...(errors ? [element('td', {}, errorText(errors[j]))] : []),
    ),
  );
  const head = element('tr', {}, ...headings.map((text) => element('th', { scope: 'col' }, text)));
  return element(
    'table',
    { class: 'estimates', 'aria-label': 'Estimates' },
    element('thead', {}, head),
    element('tbody', {}, ...rows),
  );
}
