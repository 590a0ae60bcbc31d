import * as Plot from '@observablehq/plot';
import { element } from '../page/dom.js';
import type { Outcome, Point } from '../protocol.js';
import { colours, plot } from './common.js';
import { bars } from './values.js';

const MOST_ASSETS = 30;
const SIDE_BY_SIDE = 520;

/** The holdings, beside the frontier. The objective is a variance, so risk is its root. */
export function portfolioFigure(outcome: Outcome, room: number): Element[] | undefined {
  const { sweep, variables, objective, status } = outcome;
  if (!sweep || variables.count > MOST_ASSETS || status !== 'optimal') return undefined;
  const width = room < SIDE_BY_SIDE ? room : Math.floor(room / 2) - 8;
  const pointOf = ([target, variance]: Point): Point => [Math.sqrt(variance), target];
  const here = [pointOf([sweep.at, objective])];
  const frontier = plot('The efficient frontier', {
    width,
    height: 290,
    marginTop: 24,
    marginLeft: 28,
    marginBottom: 36,
    x: { label: 'Risk (%)', zero: true, nice: true, grid: true, ticks: 5 },
    y: { label: 'Return (%)', nice: true, grid: true, ticks: 5 },
    marks: [
      Plot.line(sweep.optima.map(pointOf), { stroke: colours.accent, strokeWidth: 2.5 }),
      Plot.dot(here, { r: 7, fill: colours.warm, stroke: colours.card, strokeWidth: 2 }),
    ],
  });
  const percent = (share: number) => `${(Math.round(1000 * share) / 10 + 0).toFixed(1)}%`;
  const holdings = bars(
    'The share of each asset',
    variables.names,
    variables.values,
    width,
    percent,
  );
  const titled = (title: string, figure: Element) =>
    element('div', {}, element('h2', {}, title), figure);
  return [
    element('div', { class: 'pair' }, titled('Holdings', holdings), titled('Frontier', frontier)),
  ];
}
