import { element, note } from '../page/dom.js';
import { counted, figures } from '../page/numbers.js';
import type { Listing, Outcome } from '../protocol.js';

const MOST_SHOWN = 6;
/** A row this near its bound, relatively, is on it. */
const TIGHT = 1e-6;

const RANKS = { missed: 0, tight: 1, slack: 2, unknown: 3 };
const SIGNS = { missed: '✕', tight: '=', slack: '✓', unknown: '?' };

interface Standing {
  readonly row: number;
  readonly kind: keyof typeof RANKS;
  /** The distance to the nearer bound: negative if that is missed. */
  readonly room: number;
  /** What orders the rows of one kind. */
  readonly weight: number;
}

/** How each constraint stands at the last point: those that are missed, then those at a limit. */
export function diagnosisFigure({ rows, violated, status }: Outcome): Element[] {
  const blamed = new Set(violated);
  const all = rows.names.map((_, row) => standingOf(rows, row, blamed.has(row)));
  // A short list keeps its order, so that it stays still as a slider moves.
  if (all.length > MOST_SHOWN) {
    all.sort((a, b) => RANKS[a.kind] - RANKS[b.kind] || b.weight - a.weight);
  }
  const items = all.slice(0, MOST_SHOWN).map((standing) => itemOf(rows, standing));
  const rest = rows.count - items.length;
  const advice = 'Relax a constraint that is missed, or one at its limit that may be in the way.';
  return [
    element('ul', { class: 'diagnosis', 'aria-label': 'Diagnosis' }, ...items),
    ...(rest > 0 ? [note(`The table below has ${counted(rest, 'more constraint')}.`)] : []),
    ...(status === 'infeasible' ? [note(advice)] : []),
  ];
}

function standingOf(rows: Listing, row: number, isBlamed: boolean): Standing {
  const value = rows.values[row];
  const room = Math.min(value - rows.lower[row], rows.upper[row] - value);
  const near = TIGHT * Math.max(1, Math.abs(value));
  if (isBlamed || room < -near) return { row, kind: 'missed', room, weight: -room };
  const kind = Number.isNaN(room) ? 'unknown' : room <= near ? 'tight' : 'slack';
  return { row, kind, room, weight: Math.abs(rows.multipliers[row]) };
}

function itemOf(rows: Listing, { row, kind, room }: Standing): Element {
  const [value, lower, upper] = [rows.values[row], rows.lower[row], rows.upper[row]];
  const verdicts = {
    missed: `misses by ${figures(-room, 4)}`,
    tight: 'at its limit',
    slack: Number.isFinite(room) ? `${figures(room, 3)} to spare` : '',
    unknown: 'not evaluated',
  };
  const need = `is ${figures(value, 5)}, and must be ${wanted(lower, upper)}`;
  return element(
    'li',
    { class: kind },
    element('i', { 'aria-hidden': 'true' }, SIGNS[kind]),
    element('b', {}, rows.names[row]),
    element('span', { class: 'need' }, need),
    element('span', { class: 'verdict' }, verdicts[kind]),
  );
}

function wanted(lower: number, upper: number): string {
  const [least, most] = [figures(lower, 5), figures(upper, 5)];
  if (lower === upper) return least;
  if (lower === -Infinity) return upper === Infinity ? 'finite' : `at most ${most}`;
  return upper === Infinity ? `at least ${least}` : `from ${least} to ${most}`;
}
