/** A fault of the user's files or flags. Its message is all that they need to see. */
export class BadInput extends Error {}

/** The reader of a pipe has gone, as with `| head`. There is nothing to say. */
export class ClosedPipe extends Error {}

export const EXIT_CODES = { optimal: 0, otherOutcome: 1, badInput: 2 } as const;

export function exitCodeOf(status: string): number {
  if (status === 'optimal') return EXIT_CODES.optimal;
  return status === 'bad-input' ? EXIT_CODES.badInput : EXIT_CODES.otherOutcome;
}
