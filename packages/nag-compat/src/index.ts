/* The entry that the `node` condition selects: all of browser.ts, with an X04ACF that opens files. */
// biome-ignore-all lint/complexity/noArguments: the count of a call's arguments is checked
import { openFile } from './files.js';
import { checkCount } from './routines/argument-count.js';
import type { Completion } from './routines/failure.js';
import { openUnit } from './units/routines.js';

export * from './browser.js';

/**
 * Opens a file on a unit. `mode` is 0 to read, 1 to write and 2 to append. In a browser there are
 * no files: the call accepts a unit that `bindUnit` has connected.
 */
export function x04acf(iounit: number, file: string, mode: number, ifail: number): Completion {
  checkCount('X04ACF', arguments.length);
  return openUnit(openFile, iounit, file, mode, ifail);
}
