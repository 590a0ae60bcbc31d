import { FormulaError, type Span, textLimits } from './formula-error.js';

export interface Token extends Span {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  /** In the plain spelling, for a symbol that has several. */
  readonly text: string;
  /** Whether a line ends between the token before and this one. */
  readonly startsLine: boolean;
}

const BLANK = /[\s\u200b-\u200d\u2060]+|#[^\r\n]*/y;
const TOKEN =
  /((?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\p{N}_]*)|(\*\*|\.\.|[<>=!]=|[-+*/^()[\],:;<>=≤≥≠−–×·])/uy;
const SPELLINGS = new Map([
  ['**', '^'],
  ['=', '=='],
  ['≤', '<='],
  ['≥', '>='],
  ['≠', '!='],
  ['−', '-'],
  ['–', '-'],
  ['×', '*'],
  ['·', '*'],
]);

/** A cursor over the tokens of a text. */
export class Scanner {
  token: Token;
  /** Where the last token that was taken ends. */
  end = 0;

  constructor(readonly text: string) {
    if (text.length > textLimits.characters) {
      const fault = `the text is longer than the limit of ${textLimits.characters} characters`;
      throw this.error(fault, { from: 0, to: 0 });
    }
    this.token = this.tokenAt(0);
  }

  take(): Token {
    const { token } = this;
    this.end = token.to;
    this.token = this.tokenAt(token.to);
    return token;
  }

  /** Takes the next token, if it is this one. */
  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text === '==' ? '=' : text}"`);
  }

  expectName(): Token {
    if (this.token.kind !== 'name') throw this.unexpected('a name');
    return this.take();
  }

  /** A token that lies `count` after the next one. */
  peek(count: number): Token {
    let { token } = this;
    for (let k = 0; k < count; k++) token = this.tokenAt(token.to);
    return token;
  }

  unexpected(wanted: string): FormulaError {
    const { token, end } = this;
    if (token.kind === 'end') {
      return this.error(`expected ${wanted}, but the text ends`, { from: end, to: end });
    }
    const found = this.text.slice(token.from, Math.min(token.to, token.from + 40));
    const touches = token.from === end && (token.kind !== 'symbol' || token.text === '(');
    const hint = touches ? '; a product needs "*"' : '';
    return this.error(`expected ${wanted}, but found "${found}"${hint}`, token);
  }

  error(fault: string, span: Span): FormulaError {
    return new FormulaError(fault, this.text, span);
  }

  private tokenAt(offset: number): Token {
    const { text } = this;
    let from = offset;
    for (BLANK.lastIndex = from; BLANK.test(text); ) from = BLANK.lastIndex;
    const startsLine = from > offset && /[\r\n]/.test(text.slice(offset, from));
    if (from === text.length) return { kind: 'end', text: '', from, to: from, startsLine };
    TOKEN.lastIndex = from;
    const match = TOKEN.exec(text);
    if (!match) {
      const [character] = text.slice(from, from + 2);
      const fault = `the character ${JSON.stringify(character)} has no meaning here`;
      throw this.error(fault, { from, to: from + character.length });
    }
    const kind = match[1] ? 'number' : match[2] ? 'name' : 'symbol';
    const to = from + match[0].length;
    return { kind, text: SPELLINGS.get(match[0]) ?? match[0], from, to, startsLine };
  }
}
