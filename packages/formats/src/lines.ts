import { FormatError, quoted } from './format-error.js';
import { limits } from './limits.js';

const SPACE = 0x20;
const FORTRAN_NUMBER = /^[+-]?(\d+\.?|\d*\.\d+)d[+-]?\d+$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;
const OTHER_BASE = /^0[box]/i;

/** A cursor over the lines of decoded text, and over the words of each. */
export class Lines {
  /** Of the current line, counted from 1. */
  number = 0;
  /** The current line is `text` from `start` up to `end`. Words are taken from `position` on. */
  start = 0;
  end = -1;
  position = 0;

  constructor(readonly text: string) {}

  /** Moves to the next line that is not blank, and to its first word. */
  advance(): boolean {
    const { text } = this;
    while (this.end + 1 < text.length) {
      this.position = this.start = this.end + 1;
      const lineEnd = text.indexOf('\n', this.start);
      this.end = lineEnd < 0 ? text.length : lineEnd;
      this.number++;
      if (this.end - this.start > limits.lineLength) {
        throw this.error(`the line is longer than the limit of ${limits.lineLength} characters`);
      }
      if (this.skipBlanks()) return true;
    }
    return false;
  }

  /** Returns whether anything is left on the line. */
  skipBlanks(): boolean {
    while (this.position < this.end && this.text.charCodeAt(this.position) <= SPACE)
      this.position++;
    return this.position < this.end;
  }

  /** The next word, or '' at the end of the line. */
  word(): string {
    this.skipBlanks();
    const first = this.position;
    while (this.position < this.end && this.text.charCodeAt(this.position) > SPACE) this.position++;
    return this.text.slice(first, this.position);
  }

  /** The remaining words. */
  words(): string[] {
    const words = [];
    while (this.skipBlanks()) words.push(this.word());
    return words;
  }

  /** The value of a decimal number, which may be infinite or have a Fortran exponent. */
  numberIn(word: string): number {
    const value = Number(word);
    if (!Number.isNaN(value) && word !== '' && !OTHER_BASE.test(word)) return value;
    if (FORTRAN_NUMBER.test(word)) return Number(word.replace(/d/i, 'e'));
    if (INFINITY.test(word)) return word[0] === '-' ? -Infinity : Infinity;
    if (word === '') throw this.error('a number is missing');
    const hint = /\d,\d/.test(word) ? ': write it with a decimal point and no commas' : '';
    throw this.error(`${quoted(word)} is not a number${hint}`);
  }

  error(fault: string): FormatError {
    return new FormatError(fault, Math.max(1, this.number));
  }
}
