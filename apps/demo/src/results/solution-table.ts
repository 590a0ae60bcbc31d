import { State } from '@superbasic/sqp';
import { element, note } from '../page/dom.js';
import { counted, figures, grouped } from '../page/numbers.js';
import type { Listing } from '../protocol.js';

const PAGE = 12;
const HEADINGS = ['Name', 'Value', 'Lower', 'Upper', 'Multiplier', 'State'];
const STATES: Record<number, string> = {
  [State.atLower]: 'at lower',
  [State.atUpper]: 'at upper',
  [State.superbasic]: 'superbasic',
  [State.basic]: 'basic',
};

/** The variables or the rows, a page at a time. */
export class SolutionTable {
  #listing: Listing | undefined;
  #page = 0;
  readonly #filter: HTMLInputElement;
  readonly #position = note('');
  readonly #previous = element('button', { type: 'button' }, 'Previous');
  readonly #next = element('button', { type: 'button' }, 'Next');
  readonly #body = element('tbody');

  constructor(
    host: HTMLElement,
    private readonly noun: string,
  ) {
    const label = `Find a ${noun}`;
    this.#filter = element('input', { type: 'search', placeholder: label, 'aria-label': label });
    this.#filter.addEventListener('input', () => this.#turnTo(0));
    this.#previous.addEventListener('click', () => this.#turnTo(this.#page - 1));
    this.#next.addEventListener('click', () => this.#turnTo(this.#page + 1));
    const headings = HEADINGS.map((heading) => element('th', { scope: 'col' }, heading));
    const table = element(
      'table',
      {},
      element('thead', {}, element('tr', {}, ...headings)),
      this.#body,
    );
    host.append(
      element('div', { class: 'tools' }, this.#filter, this.#position, this.#previous, this.#next),
      element('div', { class: 'scroller' }, table),
    );
  }

  reset(): void {
    this.#filter.value = '';
    this.#page = 0;
  }

  show(listing: Listing): void {
    this.#listing = listing;
    this.#turnTo(this.#page);
  }

  #turnTo(page: number): void {
    const listing = this.#listing;
    if (!listing) return;
    const { names, count } = listing;
    const wanted = this.#filter.value.trim().toLowerCase();
    const matches = Array.from(names.keys()).filter((k) => names[k].toLowerCase().includes(wanted));
    const last = Math.max(0, Math.ceil(matches.length / PAGE) - 1);
    this.#page = Math.max(0, Math.min(page, last));
    const first = this.#page * PAGE;
    const shown = matches.slice(first, first + PAGE);

    this.#body.replaceChildren(...shown.map((k) => rowOf(listing, k)));
    // Not `disabled`, which would drop the keyboard's focus.
    this.#previous.ariaDisabled = String(this.#page === 0);
    this.#next.ariaDisabled = String(this.#page === last);
    this.#previous.hidden = this.#next.hidden = last === 0;
    const range = last > 0 ? `${grouped(first + 1)}–${grouped(first + shown.length)} of ` : '';
    const cut = count > names.length ? `, from the first ${grouped(names.length)}` : '';
    this.#position.textContent = range + counted(matches.length, this.noun) + cut;
  }
}

function rowOf({ names, values, lower, upper, multipliers, states }: Listing, k: number) {
  const numbers = [values, lower, upper, multipliers].map((column) => figures(column[k]));
  const isHeld = states[k] === State.atLower || states[k] === State.atUpper;
  const state = isHeld && lower[k] === upper[k] ? 'fixed' : STATES[states[k]];
  const cells = [...numbers, state].map((text) => element('td', {}, text));
  return element('tr', {}, element('th', { scope: 'row' }, names[k]), ...cells);
}
