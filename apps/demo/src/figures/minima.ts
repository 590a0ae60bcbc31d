import { element, note } from '../page/dom.js';
import { counted, figures, grouped } from '../page/numbers.js';
import type { Listing, Minima } from '../protocol.js';
import { shortened } from './common.js';

/** What a multistart found, the best first, with the first few variables. */
export function minimaFigure({ starts, count, best }: Minima, { names }: Listing): Element[] {
  const found = `${counted(starts, 'start')} found ${count || 'no'} local ${count > 1 ? 'optima' : 'optimum'}`;
  if (count === 0) return [note(`${found}.`)];
  const cut = count > best.length ? `, of which these are the best ${best.length}` : '';
  const variables = best[0].x.map((_, j) => shortened(names[j]));
  const headings = ['Rank', 'Objective', 'Found', ...variables].map((heading) =>
    element('th', { scope: 'col' }, heading),
  );
  const rows = best.map(({ objective, count, x }, k) => {
    const cells = [figures(objective), grouped(count), ...x.map((value) => figures(value))];
    const rank = element('th', { scope: 'row' }, String(k + 1));
    return element('tr', {}, rank, ...cells.map((text) => element('td', {}, text)));
  });
  const table = element(
    'table',
    { 'aria-label': 'Local optima' },
    element('thead', {}, element('tr', {}, ...headings)),
    element('tbody', {}, ...rows),
  );
  return [
    note(`${found}${cut}. There may be better ones.`),
    element('div', { class: 'scroller' }, table),
  ];
}
