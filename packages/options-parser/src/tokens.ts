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
const UNUSUAL = /[^\t -~]/;
const HIDDEN = /* @__PURE__ */ new RegExp(`[${INVISIBLE}]`, 'gu');

/** The items of a line, which blanks or `=` separate. Comments and (bracketed words) are dropped. */
export function tokenize(text: string, line: number): Token[] {
  const comment = text.indexOf('*');
  const data = comment < 0 ? text : text.slice(0, comment);
  const isPlain = !UNUSUAL.test(data);
  const tokens: Token[] = [];
  // The search runs to its end, which leaves the pattern ready for the next line.
  for (let match = ITEM.exec(data); match; match = ITEM.exec(data)) {
    if (match[1] !== undefined) continue;
    const item = match[0];
    tokens.push({
      text: isPlain ? item : item.replace(HIDDEN, '').replaceAll('\u2212', '-'),
      numeric: match[2] !== undefined,
      line,
      column: match.index + 1,
      length: item.length,
    });
  }
  return tokens;
}
