import * as Plot from '@observablehq/plot';
import { element } from '../page/dom.js';
import type { Job, Landscape, Plane } from '../protocol.js';
import { colours, legend, plot, shortened } from './common.js';
import { contourMarks } from './contours.js';
import { StartHandle } from './start-handle.js';

const MARGINS = { marginTop: 24, marginRight: 8, marginBottom: 36, marginLeft: 40 };
const LARGEST = 430;

/** A problem in two variables. The contours are a layer of their own, which a drag leaves alone. */
export class PlaneFigure {
  readonly #ground = element('div');
  readonly #path = element('div', { class: 'path' });
  readonly #handle: StartHandle;
  readonly #root: HTMLElement;
  #drawn: { landscape: Landscape; side: number; names: string } | undefined;

  constructor(onStart: (start: Job['start']) => void) {
    const field = element('div', { class: 'field' });
    const { marginTop, marginRight, marginBottom, marginLeft } = MARGINS;
    field.style.inset = `${marginTop}px ${marginRight}px ${marginBottom}px ${marginLeft}px`;
    this.#handle = new StartHandle(field, onStart);
    this.#root = element('div', { class: 'plane' }, this.#ground, this.#path, field);
  }

  draw(
    { landscape, path, minima, isStartChosen }: Plane,
    names: readonly string[],
    room: number,
  ): Element[] {
    const side = Math.min(LARGEST, room);
    const [x, y] = landscape.frame.map((domain, j) => ({
      domain,
      label: shortened(names[j], 30),
      ticks: 6,
    }));
    const size = { ...MARGINS, width: side, height: side + 12 };
    const drawn = this.#drawn;
    if (
      drawn?.side !== side ||
      drawn.names !== names.join() ||
      !isSame(drawn.landscape, landscape)
    ) {
      const marks = [contourMarks(landscape), Plot.frame({ stroke: colours.line })];
      this.#ground.replaceChildren(
        plot('Contours and the feasible region', { ...size, x, y, marks }),
      );
      this.#drawn = { landscape, side, names: names.join() };
    }
    const outlined = { stroke: colours.card, strokeWidth: 1.5 };
    const marks = [
      Plot.line(path, { stroke: colours.card, strokeWidth: 5, strokeOpacity: 0.7, clip: true }),
      Plot.line(path, { stroke: colours.warm, strokeWidth: 2.5, clip: true }),
      Plot.dot(path, { fill: colours.warm, r: 4, ...outlined, clip: true }),
      Plot.dot(minima, { fill: colours.ink, r: 5, ...outlined, className: 'optima' }),
      Plot.text(minima, {
        text: (_, k) => k + 1,
        dy: -18,
        fill: colours.ink,
        stroke: colours.card,
      }),
      Plot.dot(path.slice(-1), { symbol: 'star', fill: colours.ink, r: 8, ...outlined }),
    ];
    this.#path.replaceChildren(
      plot('The path of the iterates', { ...size, x, y, axis: null, marks }),
    );
    this.#handle.show(path[0], landscape.frame, isStartChosen);
    return [
      this.#root,
      legend(
        [colours.accent, 'Better objective'],
        ['var(--veil)', 'Infeasible'],
        ...(landscape.equalities.length > 0 ? [[colours.violet, 'Equality'] as const] : []),
        [colours.warm, 'Iterates, ending at ★'],
        ...(minima.length > 0 ? [[colours.ink, 'Local optima, by rank'] as const] : []),
      ),
    ];
  }
}

function isSame(one: Landscape, other: Landscape): boolean {
  const [these, those] = [one, other].map(({ frame, merit, excess, equalities }) => [
    Float64Array.from(frame.flat()),
    ...[merit, excess, ...equalities],
  ]);
  return (
    these.length === those.length &&
    these.every((grid, k) => grid.every((value, cell) => Object.is(value, those[k][cell])))
  );
}
