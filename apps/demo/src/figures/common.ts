import * as Plot from '@observablehq/plot';
import { element } from '../page/dom.js';

export const colours = {
  accent: 'var(--accent)',
  warm: 'var(--vivid)',
  ink: 'var(--ink)',
  muted: 'var(--muted)',
  line: 'var(--line)',
  card: 'var(--card)',
  violet: 'var(--violet)',
} as const;

/** A plot in the page's type, which a screen reader knows by its label. */
export function plot(label: string, options: Plot.PlotOptions): ReturnType<typeof Plot.plot> {
  const style = { font: '11.5px var(--sans)', color: colours.muted, overflow: 'visible' };
  const made = Plot.plot({ ariaLabel: label, style, ...options });
  made.setAttribute('role', 'img');
  return made;
}

export function legend(...entries: (readonly [colour: string, text: string])[]): HTMLElement {
  const keys = entries.map(([colour, text]) => {
    const swatch = element('i');
    swatch.style.background = colour;
    return element('span', {}, swatch, text);
  });
  return element('p', { class: 'legend' }, ...keys);
}

export const shortened = (name: string, most = 12): string =>
  name.length > most ? `${name.slice(0, most - 1)}…` : name;
