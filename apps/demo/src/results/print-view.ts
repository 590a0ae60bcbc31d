import { element, note } from '../page/dom.js';
import type { PrintFile } from '../protocol.js';

/** The NAG print file, to read or to download. */
export class PrintView {
  readonly #link = element('a', { class: 'button', download: 'superbasic.out' }, 'Download');
  readonly #text = element('pre', {
    tabindex: '0',
    role: 'region',
    'aria-label': 'Print file text',
  });

  constructor(host: HTMLElement) {
    const about = note('The log of this run, laid out as E04VHF prints it.');
    host.append(element('div', { class: 'tools' }, about, this.#link), this.#text);
  }

  show({ whole, excerpt }: PrintFile): void {
    URL.revokeObjectURL(this.#link.href);
    this.#link.href = URL.createObjectURL(whole);
    this.#text.textContent = excerpt;
  }
}
