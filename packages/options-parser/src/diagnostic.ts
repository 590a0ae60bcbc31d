/** A stretch of one line. Lines and columns start at 1, and columns count UTF-16 code units. */
export interface Span {
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

/** Something to tell the author of the text. An error refuses it; a note does not. */
export interface Diagnostic extends Span {
  readonly severity: 'error' | 'note';
  /** Whole sentences, without the place. */
  readonly message: string;
  /** For a bad line, the keyword that it most resembles. */
  readonly nearest?: string;
}

/** Input past these is refused. Sizes are in characters, or in bytes before decoding. */
export const limits = {
  size: 4_000_000,
  lineLength: 10_000,
  numberLength: 16,
  /** Reading stops at this many bad lines. */
  errors: 500,
} as const;

export function spanning(first: Span, last: Span = first): Span {
  const length = last.column + last.length - first.column;
  return { line: first.line, column: first.column, length };
}

/** The user's text for a message: short, and without control characters. */
export function quote(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${short.replace(/\p{Cc}/gu, '\uFFFD')}"`;
}
