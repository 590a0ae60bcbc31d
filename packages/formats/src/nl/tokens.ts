import { FormatError, quoted } from '../format-error.js';
import type { Lines } from '../lines.js';

/** The body of a .nl file is a list of records, most of which open with a letter or digit. */
export interface Tokens {
  /** Opens the next record and gives its first character, or '' at the end of the file. */
  key(): string;
  /** Opens a record that has no key. */
  record(): void;
  /** 0 or more. */
  natural(): number;
  opcode(): number;
  /** A number held, in a binary file, as a double (8), an integer (4) or a short one (2). */
  number(bytes: 8 | 4 | 2): number;
  name(): string;
  error(fault: string): FormatError;
}

export const CUT_OFF = 'the file is cut off';

const ZERO = 0x30;
const SPACE = 0x20;
const COMMENT = 0x23;

/** A record on each line. */
export class TextTokens implements Tokens {
  constructor(private readonly lines: Lines) {}

  key(): string {
    return this.nextLine() ? this.lines.text[this.lines.position++] : '';
  }

  record(): void {
    if (!this.nextLine()) throw this.error(CUT_OFF);
  }

  natural(): number {
    const { lines } = this;
    lines.skipBlanks();
    let value = 0;
    let position = lines.position;
    for (; position < lines.end; position++) {
      const code = lines.text.charCodeAt(position);
      if (code <= SPACE || code === COMMENT) break;
      if (code < ZERO || code > ZERO + 9) {
        throw this.error(`${quoted(this.name())} is not a whole number, 0 or more`);
      }
      value = 10 * value + (code - ZERO);
    }
    if (position === lines.position) throw this.missing();
    lines.position = position;
    return value;
  }

  opcode(): number {
    return this.natural();
  }

  number(): number {
    return this.lines.numberIn(this.name());
  }

  name(): string {
    const { lines } = this;
    const word = lines.word();
    const comment = word.indexOf('#');
    if (comment === 0 || word === '') throw this.missing();
    if (comment < 0) return word;
    lines.position = lines.end;
    return word.slice(0, comment);
  }

  error(fault: string): FormatError {
    return this.lines.error(fault);
  }

  private missing(): FormatError {
    return this.error(this.lines.end === this.lines.text.length ? CUT_OFF : 'a value is missing');
  }

  private nextLine(): boolean {
    const { lines } = this;
    if (lines.skipBlanks() && lines.text.charCodeAt(lines.position) !== COMMENT) {
      throw this.error(`the line should have ended before ${quoted(lines.word())}`);
    }
    while (lines.advance()) if (lines.text.charCodeAt(lines.position) !== COMMENT) return true;
    return false;
  }
}

/** The bytes of an opcode and of an integer. */
export interface Widths {
  readonly opcode: 4 | 2;
  readonly integer: 8 | 4;
}

/** Records packed end to end. */
export class BinaryTokens implements Tokens {
  private readonly view: DataView;
  private recordStart: number;

  constructor(
    private readonly bytes: Uint8Array,
    private position: number,
    private readonly littleEndian: boolean,
    private readonly widths: Widths,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.recordStart = position;
  }

  key(): string {
    this.record();
    return this.position < this.bytes.length ? String.fromCharCode(this.bytes[this.take(1)]) : '';
  }

  record(): void {
    this.recordStart = this.position;
  }

  natural(): number {
    const value = this.number(4);
    if (value < 0) throw this.error(`${value} is not a whole number, 0 or more`);
    return value;
  }

  opcode(): number {
    return this.widths.opcode === 2 ? this.number(2) : this.natural();
  }

  number(bytes: 8 | 4 | 2): number {
    if (bytes === 4 && this.widths.integer === 8) {
      return Number(this.view.getBigInt64(this.take(8), this.littleEndian));
    }
    const at = this.take(bytes);
    if (bytes === 2) return this.view.getInt16(at, this.littleEndian);
    if (bytes === 4) return this.view.getInt32(at, this.littleEndian);
    const value = this.view.getFloat64(at, this.littleEndian);
    if (Number.isNaN(value)) throw this.error('a value is not a number');
    return value;
  }

  name(): string {
    const start = this.take(this.natural());
    return new TextDecoder().decode(this.bytes.subarray(start, this.position));
  }

  error(fault: string): FormatError {
    return new FormatError(`at byte ${this.recordStart}: ${fault}`);
  }

  private take(count: number): number {
    if (this.position + count > this.bytes.length) throw this.error(CUT_OFF);
    this.position += count;
    return this.position - count;
  }
}
