import type { Span } from './diagnostic.js';

export interface Token extends Span {
  /** Without invisible characters. */
  readonly text: string;
  /** It starts as a number does. */
  readonly numeric: boolean;
}

/** Zero-width characters, and the padding and end mark that old programs leave in a file. */
const INVISIBLE = String.raw`\p{Cf}\0\x1a`;
const BRACKETED = String.raw`\([^()]*\)`;
const NUMERIC = String.raw`[-+.\d\u2212][^\s=(]*`;
const WORD = `[^\\s=${INVISIBLE}][^\\s=(${INVISIBLE}]*`;
const ITEM = /* @__PURE__ */ new RegExp(`(${BRACKETED})|(${NUMERIC})|${WORD}`, 'gu');
const HIDDEN = /* @__PURE__ */ new RegExp(`[${INVISIBLE}]`, 'gu');

/** The items of a line, which blanks or `=` separate. Comments and (bracketed words) are dropped. */
export function tokenize(text: string, line: number): Token[] {
  const items = text.split('*', 1)[0].matchAll(ITEM);
  return [...items]
    .filter(([, bracketed]) => bracketed === undefined)
    .map(({ 0: item, 2: numeric, index }) => ({
      text: item.replace(HIDDEN, '').replaceAll('\u2212', '-'),
      numeric: numeric !== undefined,
      line,
      column: index + 1,
      length: item.length,
    }));
}
