import { element, note } from '../page/dom.js';
import { counted, figures } from '../page/numbers.js';
import type { Listing, Outcome } from '../protocol.js';

const MOST_SHOWN = 8;
/** A row this near its bound, relatively, is on it. */
const TIGHT = 1e-6;

const RANKS = { missed: 0, tight: 1, slack: 2 };
const SIGNS = { missed: '✕', tight: '=', slack: '✓' };

/** How each constraint stands at the last point: those that are missed, then those at a limit. */
export function diagnosisFigure({ rows, violated, status }: Outcome): Element[] {
  const blamed = new Set(violated);
  const all = Array.from(rows.names, (_, i) => standingOf(rows, i, blamed.has(i)));
  // A short list keeps its order, so that it stays still as a slider moves.
  if (all.length > MOST_SHOWN) {
    all.sort((a, b) => RANKS[a.kind] - RANKS[b.kind] || b.weight - a.weight);
  }
  const items = all
    .slice(0, MOST_SHOWN)
    .map(({ kind, name, need, verdict }) =>
      element(
        'li',
        { class: kind },
        element('i', { 'aria-hidden': 'true' }, SIGNS[kind]),
        element('b', {}, name),
        element('span', { class: 'need' }, need),
        element('span', { class: 'verdict' }, verdict),
      ),
    );
  const rest = rows.count - items.length;
  const advice = 'Relax a constraint that is missed, or one at its limit that may be in the way.';
  return [
    element('ul', { class: 'diagnosis', 'aria-label': 'Diagnosis' }, ...items),
    ...(rest > 0 ? [note(`The table below has ${counted(rest, 'more constraint')}.`)] : []),
    ...(status === 'infeasible' ? [note(advice)] : []),
  ];
}

function standingOf(
  { names, values, lower, upper, multipliers }: Listing,
  i: number,
  isBlamed: boolean,
) {
  const value = values[i];
  const [above, below] = [value - lower[i], upper[i] - value];
  const room = Math.min(above, below);
  const [word, bound] = above <= below ? ['at least', lower[i]] : ['at most', upper[i]];
  const near = TIGHT * Math.max(1, Math.abs(value));
  const kind = isBlamed || room < -near ? 'missed' : room <= near ? 'tight' : 'slack';
  const verdicts = {
    missed: `misses by ${figures(-room, 4)}`,
    tight: 'at its limit',
    slack: Number.isFinite(room) ? `${figures(room, 3)} to spare` : '',
  };
  const wanted = `${lower[i] === upper[i] ? 'exactly' : word} ${figures(bound, 5)}`;
  return {
    kind,
    name: names[i],
    need: `is ${figures(value, 5)}${Number.isFinite(bound) ? `, and must be ${wanted}` : ''}`,
    verdict: verdicts[kind],
    weight: kind === 'missed' ? -room : Math.abs(multipliers[i]),
  } as const;
}
