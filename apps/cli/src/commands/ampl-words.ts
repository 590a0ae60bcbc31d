import { OptionSet } from '@superbasic/nag-compat/internal';
import { BadInput } from '../bad-input.js';
import { ALIASES, type AmplRequest, OWN_KEYS } from './ampl-keys.js';

const WORD = /"([^"]*)"|'([^']*)'|=|[^\s=]+/g;
const NUMBER = /^[-+.\d]/;
/** The most words in a keyword. */
const KEY_WORDS = 6;

/** One way to read the tokens from some place on, as one option. */
interface Reading {
  readonly key: string;
  readonly value: string;
  /** The place of the next option. */
  readonly next: number;
}

/**
 * Reads `superbasic_options` and then the arguments, as `key=value`, `key value` or a lone `key`.
 * A key is one of our own, or a keyword of an options file, with spaces or underscores.
 */
export function amplRequest(environment: string, words: string[]): AmplRequest {
  const tokens = [...tokensOf(environment), ...words.flatMap(tokensOfArgument)];
  // Nothing marks where a key of several words starts, so the split is found from the end: at each
  // place, the shortest good reading after which the rest can be read too.
  const choices: (Reading | undefined)[] = [];
  for (let k = tokens.length - 1; k >= 0; k--) {
    choices[k] = readingsAt(tokens, k).find(
      (reading) => (reading.next === tokens.length || choices[reading.next]) && isGood(reading),
    );
  }
  const request: AmplRequest = {};
  let lines: string[] = [];
  for (let k = 0; k < tokens.length; ) {
    const reading = choices[k] ?? readingsAt(tokens, k).findLast(isGood) ?? badReading(tokens, k);
    const own = ownChoice(reading);
    const line = lineOf(reading);
    if (own) Object.assign(request, own);
    // Pyomo gives each option twice: in the environment and as an argument.
    else lines = [...lines.filter((earlier) => earlier !== line), line];
    k = reading.next;
  }
  return { ...request, set: lines };
}

/** The shortest key first, and each with a value before it is tried without. */
function readingsAt(tokens: string[], start: number): Reading[] {
  const readings: Reading[] = [];
  const last = Math.min(tokens.length, start + KEY_WORDS);
  for (let end = start + 1; end <= last; end++) {
    const key = tokens.slice(start, end).join(' ');
    const at = tokens[end] === '=' ? end + 1 : end;
    const endsKey = at > end || NUMBER.test(tokens[at] ?? '');
    if (at < tokens.length && (endsKey || OWN_KEYS.has(key.toLowerCase()))) {
      readings.push({ key, value: tokens[at], next: at + 1 });
    }
    readings.push({ key, value: '', next: at });
    if (endsKey) break;
  }
  return readings;
}

const ownChoice = ({ key, value }: Reading) => OWN_KEYS.get(key.toLowerCase())?.read(value);

function lineOf({ key, value }: Reading): string {
  return `${ALIASES.get(key.toLowerCase()) ?? key.replaceAll('_', ' ')} ${value}`.trim();
}

function isGood(reading: Reading): boolean {
  if (OWN_KEYS.has(reading.key.toLowerCase())) return ownChoice(reading) !== undefined;
  return new OptionSet().readLine(lineOf(reading)).every(({ severity }) => severity !== 'error');
}

/** What the user most likely meant as one option. A bad keyword is reported when it is set. */
function badReading(tokens: string[], start: number): Reading {
  const readings = readingsAt(tokens, start);
  const [first] = readings;
  if (OWN_KEYS.has(first.key.toLowerCase())) {
    throw new BadInput(`option "${first.key}" cannot be "${first.value}"`);
  }
  return readings.find(({ value }) => value !== '') ?? first;
}

function tokensOf(text: string): string[] {
  return Array.from(text.matchAll(WORD), ([word, double, single]) => double ?? single ?? word);
}

/** The shell has split these already, so a value may hold spaces. */
function tokensOfArgument(word: string): string[] {
  const [, key, value] = /^([^=]+)=(.+)$/.exec(word) ?? [];
  return key ? [key.trim(), '=', value.trim().replace(/^(["'])(.*)\1$/, '$2')] : tokensOf(word);
}
