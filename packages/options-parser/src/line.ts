import { type Diagnostic, limits, quote, type Span, spanning } from './diagnostic.js';
import { parseNumber } from './number.js';
import { type Token, tokenize } from './tokens.js';
import type { Keyword, Vocabulary } from './vocabulary.js';

/** A good line. The span covers the keyword and its value. */
export interface Option<Meaning> extends Span {
  readonly keyword: Keyword<Meaning>;
  /** A number or a name, as the keyword takes. */
  readonly value?: number | string;
}

/** A blank line or a comment has neither. */
export interface ParsedLine<Meaning> {
  readonly option?: Option<Meaning>;
  readonly error?: Diagnostic;
}

/** Reads one line: a keyword, and the value that it takes. */
export function parseLine<Meaning>(
  text: string,
  vocabulary: Vocabulary<Meaning>,
  line = 1,
): ParsedLine<Meaning> {
  const { keyword, words, rest, error } = findKeyword(text, vocabulary, line);
  if (!keyword) return { error };
  const refuse = (span: Span, cause: string) => ({ error: errorAt(span, cause, keyword) });
  const phrase = spanning(words[0], words.at(-1));
  const name = `"${keyword.phrase}"`;
  const [given, extra] = rest;

  if (keyword.takes === 'nothing') {
    if (given) return refuse(spanning(given, rest.at(-1)), `${name} takes no value.`);
    return { option: optionAt(phrase, keyword) };
  }
  if (!given) return refuse(phrase, `${name} needs ${WANTED[keyword.takes]}.`);
  const value = keyword.takes === 'name' ? given.text : parseNumber(given.text);
  const fault = keyword.takes === 'name' ? undefined : numberFault(given.text, keyword.takes);
  if (fault) return refuse(given, `The value ${quote(given.text)} of ${name} ${fault}.`);
  if (extra) {
    const cause = `${name} takes one value, but ${quote(textOf(rest.slice(1)))} follows it.`;
    return refuse(spanning(extra, rest.at(-1)), `${cause} A comment starts with "*".`);
  }
  return { option: optionAt(spanning(phrase, given), keyword, value) };
}

/** Spelt out, because a spread here would take most of the time for a long file. */
function optionAt<Meaning>(
  { line, column, length }: Span,
  keyword: Keyword<Meaning>,
  value?: number | string,
): Option<Meaning> {
  return value === undefined
    ? { line, column, length, keyword }
    : { line, column, length, keyword, value };
}

/** Reads a keyword that stands without its value. Blank text is an error. */
export function parseKeyword<Meaning>(
  text: string,
  vocabulary: Vocabulary<Meaning>,
): ParsedLine<Meaning> {
  const { keyword, words, rest, error } = findKeyword(text, vocabulary, 1);
  if (!keyword) {
    return { error: error ?? errorAt({ line: 1, column: 1, length: 0 }, 'There is no keyword.') };
  }
  if (rest.length === 0) return { option: { ...spanning(words[0], words.at(-1)), keyword } };
  const cause = `"${keyword.phrase}" is wanted alone, but ${quote(textOf(rest))} follows it.`;
  return { error: errorAt(spanning(rest[0], rest.at(-1)), cause, keyword) };
}

const WANTED = { integer: 'a whole number', real: 'a number', name: 'a name' };

interface Found<Meaning> {
  readonly keyword?: Keyword<Meaning>;
  readonly words: readonly Token[];
  readonly rest: readonly Token[];
  readonly error?: Diagnostic;
}

function findKeyword<Meaning>(
  text: string,
  vocabulary: Vocabulary<Meaning>,
  line: number,
): Found<Meaning> {
  if (text.length > limits.lineLength) return { words: [], rest: [], error: tooLong(text, line) };
  const tokens = tokenize(text, line);
  if (tokens.length === 0) return { words: [], rest: [] };
  const firstNumber = tokens.findIndex((token) => token.numeric);
  const words = firstNumber < 0 ? tokens : tokens.slice(0, firstNumber);
  const split = (keyword: Keyword<Meaning>, count: number) => ({
    keyword,
    words: tokens.slice(0, count),
    rest: tokens.slice(count),
  });
  const refuse = (cause: string, nearest?: Keyword<Meaning>) => {
    const span = spanning(tokens[0], words.at(-1));
    return { words, rest: [], error: errorAt(span, cause, nearest) };
  };

  const typed = textOf(words);
  const matches = vocabulary.match(typed);
  if (matches.length === 1) return split(matches[0], words.length);
  if (matches.length > 1) {
    return refuse(`${quote(typed)} is ambiguous: it fits ${listOf(matches)}.`, matches[0]);
  }

  // A last word that is no part of the keyword stands in the place of its value.
  const leading = words === tokens ? vocabulary.match(textOf(words.slice(0, -1))) : [];
  const whole = leading.length === 1 && leading[0].phrase.split(' ').length < words.length;
  if (whole && leading[0].takes !== 'nothing') return split(leading[0], words.length - 1);

  const shown = typed || tokens[0].text;
  const nearest = vocabulary.nearest(shown);
  const [lone, other] = words.length > 1 ? vocabulary.match(words[0].text) : [];
  const trap = lone?.takes === 'nothing' && !other && !lone.phrase.includes(' ');
  const unknown = trap
    ? `is not a keyword: ${quote(words[0].text)} would mean "${lone.phrase}", which stands alone`
    : 'is not a keyword';
  const hint = nearest ? ` The nearest keyword is "${nearest.phrase}".` : '';
  return refuse(`${quote(shown)} ${unknown}.${hint}`, nearest);
}

function numberFault(text: string, kind: 'integer' | 'real'): string | undefined {
  const value = parseNumber(text);
  if (/^[^,]*\d,\d/.test(text)) {
    return 'has a comma, which may mark decimals or thousands: write a point for the first, and nothing for the second';
  }
  if (value === undefined) return 'is not a number, such as 50, 0.5 or 1.0D-4';
  if (text.length > limits.numberLength) return `has more than ${limits.numberLength} characters`;
  if (!Number.isFinite(value)) return 'is too large';
  if (kind === 'integer' && !Number.isInteger(value)) return 'is not a whole number';
  return undefined;
}

export function tooLong(text: string, line: number): Diagnostic {
  const span = { line, column: limits.lineLength + 1, length: text.length - limits.lineLength };
  return errorAt(span, `The line has more than ${limits.lineLength} characters.`);
}

export function errorAt(span: Span, message: string, nearest?: Keyword<unknown>): Diagnostic {
  const error = { severity: 'error', ...spanning(span), message } as const;
  return nearest ? { ...error, nearest: nearest.phrase } : error;
}

const textOf = (tokens: readonly Token[]) => tokens.map((token) => token.text).join(' ');

function listOf(keywords: readonly Keyword<unknown>[]): string {
  const names = keywords.map((keyword) => `"${keyword.phrase}"`);
  return `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}
