import * as Plot from '@observablehq/plot';
import { figures } from '../page/numbers.js';
import type { Listing, Point } from '../protocol.js';
import { colours, plot, shortened } from './common.js';

const MOST_BARS = 14;
const BANDS = 300;

/** The solution of any problem: a bar for each of a few variables, or a profile of many. */
export function valuesFigure({ names, values }: Listing, width: number): Element[] {
  if (values.length <= MOST_BARS) {
    return [bars('The value of each variable', names, values, width, (value) => figures(value, 5))];
  }
  return [
    plot('The values of the variables, in their order', {
      width,
      height: 320,
      marginLeft: 56,
      marginBottom: 34,
      x: { label: 'Variable' },
      y: { label: 'Value', grid: true, tickFormat: (value) => figures(value, 4) },
      marks: [Plot.line(envelope(values), { stroke: colours.accent, strokeWidth: 1.5 })],
    }),
  ];
}

export function bars(
  label: string,
  names: readonly string[],
  values: Float64Array,
  width: number,
  format: (value: number) => string,
): Element {
  const places = Array.from(values.keys());
  const value = (k: number) => values[k];
  const y = (k: number) => k;
  const longest = Math.max(...names.map((name) => shortened(name).length));
  return plot(label, {
    width,
    height: 10 + Math.min(44, 320 / places.length) * places.length,
    marginLeft: 16 + 7 * longest,
    marginRight: 72,
    marginTop: 5,
    marginBottom: 5,
    x: { axis: null, domain: values.some(Boolean) ? undefined : [0, 1] },
    y: {
      type: 'band',
      label: null,
      tickSize: 0,
      padding: 0.3,
      tickFormat: (k) => shortened(names[k]),
    },
    marks: [
      Plot.barX(places, { x: value, y, fill: colours.accent, r: 3 }),
      Plot.ruleX([0], { stroke: colours.line }),
      Plot.text(places, {
        x: (k) => Math.max(0, value(k)),
        y,
        text: (k) => format(value(k)),
        textAnchor: 'start',
        dx: 6,
        fill: colours.ink,
      }),
    ],
  });
}

/** The least and the greatest value in each band of variables, so that no peak is lost. */
function envelope(values: Float64Array): Point[] {
  const band = Math.ceil(values.length / BANDS);
  const points: Point[] = [];
  for (let first = 0; first < values.length; first += band) {
    const part = values.subarray(first, first + band);
    points.push([first, Math.min(...part)], [first, Math.max(...part)]);
  }
  return points;
}
