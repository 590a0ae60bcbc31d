import { element } from '../page/dom.js';
import { figures } from '../page/numbers.js';
import type { Frame, Job, Point } from '../protocol.js';

/** What an arrow key moves, as a fraction of the frame. */
const NUDGE = 0.025;
const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-NUDGE, 0],
  ArrowRight: [NUDGE, 0],
  ArrowDown: [0, -NUDGE],
  ArrowUp: [0, NUDGE],
};

/** The start in a picture of the plane. It follows a drag, a click or the arrow keys. */
export class StartHandle {
  readonly #knob = element('button', { type: 'button', class: 'start' });
  #frame: Frame | undefined;
  /** In fractions of the frame. */
  #place: Point = [0, 0];

  constructor(
    field: HTMLElement,
    private readonly onMove: (start: Job['start']) => void,
  ) {
    const knob = this.#knob;
    const follow = ({ clientX, clientY }: MouseEvent) => {
      const { left, bottom, width, height } = field.getBoundingClientRect();
      this.#move([(clientX - left) / width, (bottom - clientY) / height]);
    };
    knob.addEventListener('pointerdown', ({ pointerId }) => knob.setPointerCapture(pointerId));
    knob.addEventListener('pointermove', (event) => {
      if (knob.hasPointerCapture(event.pointerId)) follow(event);
    });
    field.addEventListener('click', (event) => {
      if (event.target === field) follow(event);
    });
    knob.addEventListener('keydown', (event) => {
      const step = ARROWS[event.key];
      if (!step) return;
      event.preventDefault();
      this.#move([this.#place[0] + step[0], this.#place[1] + step[1]]);
    });
    field.append(knob);
  }

  /** Shows the start of a result. One that the user chose is there already, or has moved on. */
  show(start: Point, frame: Frame, isChosen: boolean): void {
    this.#frame = frame;
    if (isChosen) return;
    const [x, y] = frame.map(([least, most], j) => (start[j] - least) / (most - least));
    this.#put([x, y], start);
  }

  #move(wanted: Point): void {
    const frame = this.#frame;
    if (!frame) return;
    const [u, v] = wanted.map((fraction) => Math.max(0, Math.min(fraction, 1)));
    const [x, y] = frame.map(([least, most], j) => least + [u, v][j] * (most - least));
    this.#put([u, v], [x, y]);
    this.#knob.classList.add('moved');
    this.onMove({ point: [x, y], frame });
  }

  #put(place: Point, [x, y]: Point): void {
    this.#place = place;
    this.#knob.style.left = `${100 * place[0]}%`;
    this.#knob.style.top = `${100 * (1 - place[1])}%`;
    this.#knob.ariaLabel = `Start at ${figures(x, 3)}, ${figures(y, 3)}. Drag it, or use the arrow keys.`;
  }
}
