/** What text may ask for. Past these it is refused. */
export const textLimits = {
  /** Of one formula or one model. */
  characters: 2_000_000,
  /** Of brackets, calls, signs and powers, one inside another. */
  nesting: 200,
  /** The passes of a loop, times those of the loops around it. */
  passes: 1_000_000,
  /** Operations, once the loops are written out. */
  operations: 20_000_000,
} as const;

/** A stretch of text, by offsets. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

const SHOWN = 40;

/** A fault in a formula, or in a model's text. The message quotes the line and marks the place. */
export class FormulaError extends Error {
  override readonly name = 'FormulaError';
  /** What is wrong, without the place. */
  readonly fault: string;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1, in the units of a JavaScript string. */
  readonly column: number;
  /** The offsets in the whole text at which the faulty part begins and ends. */
  readonly from: number;
  readonly to: number;

  /** @internal */
  constructor(fault: string, text: string, { from, to }: Span) {
    const lines = text.slice(0, from).split(/\r\n|\r|\n/);
    const before = lines[lines.length - 1];
    const lead = before.slice(-SHOWN);
    const rest = text.slice(from, from + SHOWN).split(/[\r\n]/)[0];
    const quoted = (lead + rest).replace(/\p{Cc}/gu, ' ');
    const mark = '^'.repeat(Math.max(1, Math.min(to - from, rest.length)));
    const place = `line ${lines.length}, column ${before.length + 1}`;
    super(`${place}: ${fault}\n  ${quoted}\n  ${' '.repeat(lead.length)}${mark}`);
    this.fault = fault;
    this.line = lines.length;
    this.column = before.length + 1;
    this.from = from;
    this.to = to;
  }
}
