/** What the readers accept. Input past one of these is refused at once. */
export const limits = {
  /** The bytes of a file, or the characters of a string. */
  size: 2 ** 28,
  /** The characters in a line. */
  lineLength: 65_536,
  /** The variables, and the rows. */
  dimension: 10_000_000,
  /** The depth of an expression in a .nl file. */
  nesting: 1_000_000,
} as const;
