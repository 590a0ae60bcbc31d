/** A file that cannot be read: malformed, cut off, past a limit, or a kind of problem we do not solve. */
export class FormatError extends Error {
  override readonly name = 'FormatError';

  constructor(
    /** What is wrong, without the place. */
    readonly fault: string,
    /** Counted from 1. Absent if the fault is in binary data, or in the file as a whole. */
    readonly line?: number,
  ) {
    super(line === undefined ? fault : `line ${line}: ${fault}`);
  }
}

/** A piece of a file as a message shows it: short, and with no control characters. */
export function quoted(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, '?')}"`;
}

/** `1 row`, `2 rows`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function relaxedWarning(integers: number): string {
  return `integrality is ignored: ${counted(integers, 'integer variable')} may take any value within the bounds`;
}
