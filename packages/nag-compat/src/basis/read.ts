import { decodeText, limits, splitLines } from '@superbasic/options-parser';
import type { AsyncProblem, Options, WarmStart } from '@superbasic/sqp';
import { settingsFrom } from '@superbasic/sqp/internal';
import { Layout } from '../layout.js';
import { type Line, readBasisMap } from './map.js';
import { readInsert, readLoad } from './named.js';
import { BasisError } from './partition.js';

const READERS = { map: readBasisMap, insert: readInsert, load: readLoad };

export type BasisFormat = keyof typeof READERS;

/** The most bytes in a basis file for a problem with this many variables and rows together. */
export const basisSizeLimit = (size: number): number => limits.size + 200 * size;

/** Reads a basis file of a given format, or of whichever it turns out to be. */
export function readBasis(
  source: string | Uint8Array,
  layout: Layout,
  superbasicsLimit: number,
  format?: BasisFormat,
): { warmStart: WarmStart; heading: string } {
  const limit = basisSizeLimit(layout.size);
  if (source.length > limit) {
    throw new BasisError(
      1,
      `The file is larger than ${limit} bytes, which is far more than a basis of this problem needs.`,
    );
  }
  const records: Line[] = [];
  splitLines(typeof source === 'string' ? source : decodeText(source)).forEach((raw, index) => {
    if (raw.length > limits.lineLength) {
      throw new BasisError(index + 1, `The line has more than ${limits.lineLength} characters.`);
    }
    const text = raw.replace(/[\p{Cf}\p{Cc}]/gu, (hidden) => (hidden === '\t' ? ' ' : ''));
    if (text.trim() !== '') records.push({ line: index + 1, text });
  });
  if (records.length === 0) throw new BasisError(1, 'The file is empty.');

  const partition = READERS[format ?? formatOf(records)](layout, records);
  partition.balance(superbasicsLimit);
  return { warmStart: partition.warmStart(), heading: records[0].text.trim() };
}

function formatOf(records: readonly Line[]): BasisFormat {
  const heading = records[0].text;
  if (!/^\s*NAME\b/i.test(heading) || /\bNINF\b/i.test(heading)) return 'map';
  const dumps = /DUMP\/LOAD/i.test(heading) || records.some(({ text }) => /^\s*BS\s/i.test(text));
  return dumps ? 'load' : 'insert';
}

/**
 * The warm start in a basis map, a Punch file or a Dump file, for any problem.
 * @throws BasisError if the file is damaged or is for another problem.
 */
export function loadBasis(
  source: string | Uint8Array,
  problem: AsyncProblem,
  options: Options = {},
): WarmStart {
  const { infiniteBound, superbasicsLimit } = settingsFrom(options);
  return readBasis(source, new Layout(problem, infiniteBound), superbasicsLimit).warmStart;
}
