import { statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { FormatError, limits } from '@superbasic/formats';
import { readUpTo, replaceFile } from '@superbasic/nag-compat/files';
import { BadInput, ClosedPipe } from './bad-input.js';

const TOO_LARGE = `larger than the limit of ${limits.size / 2 ** 20} MiB`;

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
  ERR_BUFFER_TOO_LARGE: `once expanded, the file is ${TOO_LARGE}`,
  Z_BUF_ERROR: 'the gzip data is cut off',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** Runs `action` on the file at `path`, and turns the system's errors into one clear line. */
export function withFile<Value>(path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    if (code === 'EPIPE') throw new ClosedPipe();
    throw new BadInput(`${path}: ${CAUSES[code] ?? message}`);
  }
}

/** The bytes of a file, expanded if it is gzipped. */
export function readInput(path: string): Uint8Array {
  return withFile(path, () => {
    // A pipe does not tell its size beforehand.
    const bytes = statSync(path).size <= limits.size && readUpTo(path, limits.size);
    if (!bytes || bytes.length > limits.size)
      throw new BadInput(`${path}: the file is ${TOO_LARGE}`);
    const isGzipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return isGzipped
      ? gunzipSync(bytes, { maxOutputLength: limits.size, chunkSize: 2 ** 18 })
      : bytes;
  });
}

/** Replaces a file in one step, so that a kill or a full disk leaves the old one. */
export function writeResult(path: string, text: string): void {
  withFile(path, () => replaceFile(path, text));
}

/** Runs a reader, and puts the file's name on its refusal. */
export function located<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new BadInput(
      `${path}${error.line === undefined ? '' : `:${error.line}`}: ${error.fault}`,
    );
  }
}
