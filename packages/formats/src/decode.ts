import { FormatError } from './format-error.js';
import { limits } from './limits.js';

/** A file's bytes in any usual encoding, or its text. */
export type Source = string | Uint8Array;

const UNUSUAL = /[^\t\n -~]/;
const INVISIBLE = /[\u00ad\u200b-\u200f\u2060\ufeff]/g;
const SPACES = /[\f\v\u00a0\u2000-\u200a\u202f\u205f\u3000]/g;
const LINE_ENDS = /\r\r?\n|[\r\u0085\u2028\u2029]/g;
const DOS_END_MARK = '\x1a';

export function checkSize(source: Source): void {
  if (source.length > limits.size) {
    throw new FormatError(`the file is larger than the limit of ${limits.size / 2 ** 20} MiB`);
  }
}

/** The text of a file, with LF for every line end, plain spaces, and nothing invisible. */
export function decode(source: Source): string {
  checkSize(source);
  const text = typeof source === 'string' ? source : charactersOf(source);
  if (!UNUSUAL.test(text)) return text;
  const clean = text.replace(LINE_ENDS, '\n').replace(INVISIBLE, '').replace(SPACES, ' ');
  return clean.endsWith(DOS_END_MARK) ? clean.slice(0, -1) : clean;
}

function charactersOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0x1f && second === 0x8b) {
    throw new FormatError('the file is compressed with gzip: expand it first');
  }
  // With no byte-order mark, UTF-16 shows in the zero byte of its first character.
  if ((first === 0xff && second === 0xfe) || second === 0) return inEncoding('utf-16le', bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return inEncoding('utf-16be', bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const hasMark = first === 0xef && second === 0xbb;
    return inEncoding('windows-1252', bytes.subarray(hasMark ? 3 : 0));
  }
}

function inEncoding(encoding: string, bytes: Uint8Array): string {
  // Streaming avoids a shortcut in Node 20 that takes Windows-1252 for Latin-1.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}
