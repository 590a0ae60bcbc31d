import * as Plot from '@observablehq/plot';
import { note } from '../page/dom.js';
import { counted, grouped } from '../page/numbers.js';
import { Entry, type Outcome } from '../protocol.js';
import { colours, legend, plot, shortened } from './common.js';

/** Up to this many rows or columns are named on their axis. */
const NAMED = 8;

export function sparsityFigure({ sparsity, ...listings }: Outcome, room: number): Element[] {
  const { rows, columns, blocks, blockRows, blockColumns } = sparsity;
  if (blocks.length === 0) return [note('There are no constraints, and so no Jacobian.')];
  const [across, down] = [columns / blockColumns, rows / blockRows];
  const cells = (entry: number, fill: string) =>
    Plot.rect(
      Array.from(blocks.keys()).filter((k) => blocks[k] === entry),
      {
        x1: (k) => (k % blockColumns) * across,
        x2: (k) => ((k % blockColumns) + 1) * across,
        y1: (k) => Math.floor(k / blockColumns) * down,
        y2: (k) => (Math.floor(k / blockColumns) + 1) * down,
        fill,
        ...(Math.max(rows, columns) <= 20 && { inset: 2, r: 2 }),
      },
    );
  const margins = { marginLeft: 90, marginRight: 16, marginTop: 24, marginBottom: 6 };
  const width = Math.min(room, margins.marginLeft + margins.marginRight + 64 * columns);
  const letters = Math.floor((width - margins.marginLeft) / columns / 7);
  return [
    plot(`The Jacobian: ${counted(rows, 'row')} by ${counted(columns, 'column')}`, {
      ...margins,
      width,
      height: Math.min(210, 30 + 64 * rows),
      x: { ...axisOf(columns, listings.variables.names, letters), axis: 'top' },
      y: { ...axisOf(rows, listings.rows.names), reverse: true },
      marks: [
        Plot.frame({ stroke: colours.line }),
        cells(Entry.linear, colours.accent),
        cells(Entry.nonlinear, colours.warm),
      ],
    }),
    legend(
      [colours.accent, `${grouped(sparsity.linear)} constant`],
      [colours.warm, `${grouped(sparsity.nonlinear)} nonlinear`],
    ),
  ];
}

function axisOf(count: number, names: readonly string[], letters?: number): Plot.ScaleOptions {
  const axis = { domain: [0, count], label: null, tickSize: 0, tickPadding: 6 };
  if (count > NAMED) return { ...axis, ticks: 4, tickFormat: ',d' };
  const tickFormat = (place: number) => shortened(names[Math.floor(place)], letters);
  return { ...axis, ticks: names.map((_, k) => k + 0.5), tickFormat };
}
