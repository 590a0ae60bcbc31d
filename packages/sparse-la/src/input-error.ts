/** Misuse of an argument: a wrong length, an index out of range, a NaN. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    /** The argument at fault, such as `lower` or `jacobian.rows`. */
    readonly argument: string,
    /** What is wrong with it, as the rest of a sentence: `is NaN`. */
    fault: string,
    /** The place in that argument, if it is an array. */
    readonly index?: number,
  ) {
    super(`${argument}${index === undefined ? '' : `[${index}]`} ${fault}`);
  }
}
