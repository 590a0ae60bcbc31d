import { byId, element, note } from '../page/dom.js';
import { duration, figures, grouped } from '../page/numbers.js';
import type { Outcome, Progress } from '../protocol.js';

/** A quicker solve than this, in milliseconds, never shows that it is busy. */
const BLINK = 300;

type Tone = 'good' | 'bad' | 'busy' | 'plain';
const TONES: Partial<Record<string, Tone>> = {
  optimal: 'good',
  stationary: 'plain',
  stopped: 'plain',
};

type Count = readonly [name: string, value: string];

/** Says how the solve is going or how it ended, and offers to stop it. */
export class Status {
  readonly #line = byId('status');
  readonly #counts = byId('counts');
  readonly #stop = byId('stop');
  #timer: number | undefined;
  #isStopping = false;

  constructor(stop: () => void, terminate: () => void) {
    this.#stop.addEventListener('click', () => {
      if (this.#isStopping) return terminate();
      clearTimeout(this.#timer);
      this.#isStopping = true;
      this.#stop.textContent = 'Force stop';
      this.#say('busy', 'Stopping', 'The best point so far will follow this iteration.');
      return stop();
    });
  }

  started(): void {
    this.#line.ariaBusy = 'true';
    this.#isStopping = false;
    this.#stop.textContent = 'Stop';
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => {
      this.#say('busy', 'Solving', 'You can go on using the page.');
      this.#count([]);
      this.#stop.hidden = false;
    }, BLINK);
  }

  progressed(progress: Progress): void {
    this.#count(countsOf(progress));
  }

  solved(outcome: Outcome): void {
    const { status, message, warnings, warm, milliseconds } = outcome;
    const tone = TONES[status] ?? 'bad';
    const title = status[0].toUpperCase() + status.slice(1).replaceAll('-', ' ');
    this.#settle(tone, title, withoutTitle(message, title));
    this.#line.append(...warnings.map((warning) => note(`Note: ${warning}.`)));
    this.#count([...countsOf(outcome), [warm ? 'Time, warm' : 'Time', duration(milliseconds)]]);
  }

  refused(message: string): void {
    this.#settle('bad', 'Not solved', message);
  }

  ended(): void {
    this.#settle('plain', 'Stopped', 'The solve was ended before it had a result.');
  }

  #settle(tone: Tone, title: string, message: string): void {
    clearTimeout(this.#timer);
    if (document.activeElement === this.#stop) byId('solve').focus({ preventScroll: true });
    this.#stop.hidden = true;
    this.#say(tone, title, message);
    this.#count([]);
    this.#line.ariaBusy = 'false';
  }

  #say(tone: Tone, title: string, message: string): void {
    const badge = element('strong', { class: `badge ${tone}` }, title);
    this.#line.replaceChildren(element('p', {}, badge, ' ', message));
  }

  #count(counts: readonly Count[]): void {
    this.#counts.replaceChildren(
      ...counts.map(([name, value]) =>
        element('div', {}, element('dt', {}, name), element('dd', {}, value)),
      ),
    );
  }
}

/** Some messages begin with the word that the badge shows already. */
function withoutTitle(message: string, title: string): string {
  const rest = message.startsWith(title)
    ? message.slice(title.length).replace(/^:? /, '')
    : message;
  return rest.charAt(0).toUpperCase() + rest.slice(1);
}

const countsOf = ({ objective, iterations, minorIterations, evaluations }: Progress): Count[] => [
  ['Objective', figures(objective, 8)],
  ['Iterations', grouped(iterations)],
  ['QP steps', grouped(minorIterations)],
  ['Evaluations', grouped(evaluations)],
];
