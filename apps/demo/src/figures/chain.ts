import * as Plot from '@observablehq/plot';
import type { Listing, Outcome, Point } from '../protocol.js';
import { colours, legend, plot } from './common.js';

const MOST_JOINTS = 5000;
/** The stretch of wall that is always in view, so that it stays still as the chain moves. */
const WALL = { left: -0.25, right: 1.25, floor: -1.15, ceiling: 0.45 };

/** The joints (x[i], y[i]). There is no figure if the model no longer has them. */
export function chainFigure({ variables }: Outcome, room: number): Element[] | undefined {
  const [xs, ys] = [entriesOf(variables, 'x'), entriesOf(variables, 'y')];
  if (xs.length < 2 || xs.length > MOST_JOINTS || xs.length !== ys.length) return undefined;
  const joints = xs.map((x, k): Point => [x, ys[k]]);
  const hooks = [joints[0], joints[joints.length - 1]];
  const [x, y] = joints[Math.floor(joints.length / 2)];

  const across = [Math.min(WALL.left, ...xs), Math.max(WALL.right, ...xs)];
  const up = [Math.min(WALL.floor, ...ys), Math.max(WALL.ceiling, ...ys)];
  const height = Math.min(440, room * 0.9);
  const width = Math.min(room, (height * (across[1] - across[0])) / (up[1] - up[0]));
  const lantern = (r: number, fillOpacity: number) =>
    Plot.dot([[x, y]], { r, dy: 24, fill: colours.warm, fillOpacity });
  return [
    plot(`A chain of ${joints.length - 1} links`, {
      width,
      height,
      margin: 4,
      x: { domain: across, axis: null },
      y: { domain: up, axis: null },
      marks: [
        Plot.ruleX(hooks, { x: '0', y1: up[0], y2: '1', stroke: colours.line, strokeWidth: 7 }),
        Plot.ruleY([up[0]], { stroke: colours.line, strokeWidth: 3 }),
        Plot.vector([[x, y]], {
          length: 16,
          anchor: 'start',
          rotate: 180,
          r: 0,
          stroke: colours.ink,
        }),
        [lantern(26, 0.12), lantern(17, 0.22), lantern(9, 1)],
        Plot.line(joints, { stroke: colours.accent, strokeWidth: 1.5 }),
        Plot.dot(joints, { fill: colours.accent, r: 1.8 }),
        Plot.dot(hooks, { r: 5, fill: colours.card, stroke: colours.ink, strokeWidth: 2 }),
      ],
    }),
    legend([colours.accent, `${joints.length} joints`], [colours.warm, 'Lantern']),
  ];
}

const entriesOf = ({ names, values }: Listing, array: string) =>
  Array.from(values).filter((_, j) => names[j].startsWith(`${array}[`));
