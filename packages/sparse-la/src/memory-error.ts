/** Something that is too large to be stored. */
export class MemoryError extends RangeError {
  override readonly name = 'MemoryError';

  constructor(
    /** The least that it needs. */
    readonly bytes: number,
    what = 'The factor',
  ) {
    super(`${what} needs at least ${bytes} bytes, which is more than can be allocated`);
  }
}

/** The most that one structure may take: what a WebAssembly memory can address. */
const MOST_BYTES = 2 ** 32;

/** Refuses what would not fit, before any of it is allocated. */
export function checkRoom(bytes: number, what?: string): void {
  if (bytes > MOST_BYTES) throw new MemoryError(bytes, what);
}
