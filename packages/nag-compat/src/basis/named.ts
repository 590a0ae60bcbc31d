import { parseNumber } from '@superbasic/options-parser';
import { State } from '@superbasic/sqp';
import { indices, type Layout } from '../layout.js';
import { exponential } from '../print/format.js';
import { type Line, rowsIn, type SavedBasis } from './map.js';
import { BasisError, excerpt, isNonbasic, Partition, readValue } from './partition.js';

/** A name without regard to the blanks around and in it. */
const keyOf = (name: string) => name.trim().split(/\s+/).join(' ');

/** The caller's names if eight characters tell them all apart, or else the plain ones. */
function namesOf(layout: Layout): string[] {
  const names = indices(layout.size).map((k) => layout.nameOf(k));
  const distinct = new Set(['', ...names.map(keyOf)]).size === names.length + 1;
  return distinct ? names : names.map((_, k) => layout.plainNameOf(k));
}

const entry = (key: string, first: string, second: string, value: number) =>
  ` ${key} ${first}  ${second.padEnd(8)}  ${exponential(Number.isFinite(value) ? value : 0, 5, 12)}`;

/** The sizes lie past the columns that other programs read, and let us know a foreign file. */
const fileOf = ({ name, rows, variables }: Layout, kind: string, lines: string[]) =>
  [
    `NAME          ${name}  ${kind.padEnd(16)}M= ${rows} N= ${variables}`,
    ...lines,
    'ENDATA',
    '',
  ].join('\n');

export function writePunch(layout: Layout, { states, values }: SavedBasis): string {
  const { variables: n, lower, upper } = layout;
  const names = namesOf(layout);
  const slacks = indices(layout.rows).map((i) => n + i);
  const partners = slacks.filter((k) => states[k] !== State.basic).reverse();
  const lines: string[] = [];
  for (let j = 0; j < n; j++) {
    const row = states[j] === State.basic ? partners.pop() : undefined;
    if (row !== undefined) {
      lines.push(
        entry(states[row] === State.atUpper ? 'XU' : 'XL', names[j], names[row], values[j]),
      );
    } else if (!isNonbasic(states[j]) || (values[j] > lower[j] && values[j] < upper[j])) {
      lines.push(entry('SB', names[j], '', values[j]));
    } else if (states[j] === State.atUpper || lower[j] !== 0) {
      lines.push(entry(states[j] === State.atUpper ? 'UL' : 'LL', names[j], '', values[j]));
    }
  }
  for (const k of slacks)
    if (states[k] === State.superbasic) lines.push(entry('SB', names[k], '', values[k]));
  return fileOf(layout, 'PUNCH/INSERT', lines);
}

/** By state. */
const DUMP_KEYS = ['LL', 'UL', 'SB', 'BS'];

export function writeDump(layout: Layout, { states, values }: SavedBasis): string {
  const lines = namesOf(layout).map((name, k) => entry(DUMP_KEYS[states[k]], name, '', values[k]));
  return fileOf(layout, 'DUMP/LOAD', lines);
}

export function readInsert(layout: Layout, records: readonly Line[]): Partition {
  const partition = new Partition(layout);
  const { states, values } = partition;
  states.fill(State.basic, layout.variables);
  for (const { key, first, row, value } of entriesOf(layout, records, [
    'XL',
    'XU',
    'LL',
    'UL',
    'SB',
  ])) {
    if (!isNonbasic(states[first])) continue;
    const side = key.includes('U') ? State.atUpper : State.atLower;
    if (key === 'LL' || key === 'UL') {
      partition.hold(first, side);
      continue;
    }
    if (row !== undefined && states[row] !== State.basic) continue;
    if (row !== undefined) partition.hold(row, side);
    states[first] = row === undefined ? State.superbasic : State.basic;
    values[first] = value ?? values[first];
  }
  return partition;
}

export function readLoad(layout: Layout, records: readonly Line[]): Partition {
  const partition = new Partition(layout);
  const { states, values } = partition;
  for (const { key, first, value } of entriesOf(layout, records, DUMP_KEYS)) {
    if (!isNonbasic(states[first])) continue;
    const state = DUMP_KEYS.indexOf(key);
    if (isNonbasic(state)) partition.hold(first, state);
    else states[first] = state;
    // Six digits would move a variable off the bound that it was written from.
    const rounded = isNonbasic(state) && value === Number(values[first].toExponential(5));
    if (value !== undefined && !rounded) values[first] = value;
  }
  return partition;
}

interface Entry {
  readonly key: string;
  readonly first: number;
  readonly row?: number;
  readonly value?: number;
}

/** The lines between NAME and ENDATA. Names are known by their words, so columns need not line up. */
function* entriesOf(
  layout: Layout,
  records: readonly Line[],
  keys: readonly string[],
): Generator<Entry> {
  const [heading, ...body] = records;
  if (!/^\s*NAME\b/i.test(heading.text))
    throw new BasisError(heading.line, 'The file does not start with NAME.');
  rowsIn(layout, heading);
  const end = body.findIndex(({ text }) => /^\s*ENDATA\b/i.test(text));
  if (end < 0)
    throw new BasisError(records[records.length - 1].line, 'The file ends before ENDATA.');

  const places = new Map(indices(layout.size).map((k) => [keyOf(layout.plainNameOf(k)), k]));
  for (const [k, name] of namesOf(layout).entries()) places.set(keyOf(name), k);

  for (const { line, text } of body.slice(0, end)) {
    if (text.startsWith('*')) continue;
    const [word, ...words] = text.trim().split(/\s+/);
    const key = word.toUpperCase();
    if (!keys.includes(key))
      throw new BasisError(line, `The key ${excerpt(word)} is none of ${keys.join(', ')}.`);
    const found = splitNames(words, key.startsWith('X') ? 2 : 1, places);
    if (!found) {
      const named =
        parseNumber(words.at(-1) ?? '') === undefined || words.length < 2
          ? words
          : words.slice(0, -1);
      const wanted = key.startsWith('X') ? 'a variable and a row' : 'a variable or row';
      throw new BasisError(
        line,
        `${excerpt(named.join(' '))} does not name ${wanted} of this problem.`,
        true,
      );
    }
    const [first, row] = found.places;
    if (row < layout.variables)
      throw new BasisError(line, `The second name of ${key} must be a row's.`);
    yield {
      key,
      first,
      row,
      value: found.value === undefined ? undefined : readValue(found.value, line),
    };
  }
}

/** The most words in a name of eight characters. */
const NAME_WORDS = 4;

/** Splits words into `count` known names and at most one more word. Longer names are tried first. */
function splitNames(
  words: readonly string[],
  count: number,
  places: ReadonlyMap<string, number>,
): { places: number[]; value?: string } | undefined {
  if (count === 0) return words.length <= 1 ? { places: [], value: words[0] } : undefined;
  for (let length = Math.min(NAME_WORDS, words.length); length > 0; length--) {
    const place = places.get(words.slice(0, length).join(' '));
    const rest =
      place === undefined ? undefined : splitNames(words.slice(length), count - 1, places);
    if (place !== undefined && rest) return { ...rest, places: [place, ...rest.places] };
  }
  return undefined;
}
