/** A fault of the user's files or flags. Its message is all that they need to see. */
export class BadInput extends Error {}

export const EXIT_CODES = { optimal: 0, otherOutcome: 1, badInput: 2 } as const;
