import { type Slider, slidersIn } from '../sliders.js';
import { element } from './dom.js';

/** The sliders that a model's text asks for. The text holds their values. */
export class SliderPanel {
  #shape = '';
  #sliders: Slider[] = [];
  #controls: { range: HTMLInputElement; reading: HTMLElement }[] = [];

  constructor(
    private readonly host: HTMLElement,
    private readonly onMove: (slider: Slider, value: string) => void,
  ) {}

  show(text: string): void {
    this.#sliders = slidersIn(text);
    const shape = this.#sliders.map(({ name, least, most }) => [name, least, most]).join();
    // A slider that is being dragged must stay the same element.
    if (shape !== this.#shape) {
      this.host.replaceChildren();
      this.#controls = this.#sliders.map((slider, k) => this.#add(slider, k));
      this.#shape = shape;
    }
    this.#sliders.forEach(({ value }, k) => {
      const { range, reading } = this.#controls[k];
      range.value = reading.textContent = String(value);
    });
  }

  #add({ name, least, most }: Slider, k: number) {
    const step = `1e${Math.floor(Math.log10((most - least) / 40))}`;
    const bounds = { min: String(least), max: String(most), step };
    const range = element('input', { type: 'range', 'aria-label': name, ...bounds });
    const reading = element('span', { class: 'reading', 'aria-hidden': 'true' });
    range.addEventListener('input', () => this.onMove(this.#sliders[k], range.value));
    this.host.append(element('label', {}, element('span', {}, name), range, reading));
    return { range, reading };
  }
}
