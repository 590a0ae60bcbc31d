/** A factor that is too large to be stored. */
export class MemoryError extends RangeError {
  override readonly name = 'MemoryError';

  constructor(
    /** The least that it needs. */
    readonly bytes: number,
  ) {
    super(`The factor needs at least ${bytes} bytes, which is more than can be allocated`);
  }
}
