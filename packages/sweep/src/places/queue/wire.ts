/* What is kept in Redis, and under which keys. All of it is JSON, and none of it is trusted. */
import { limits } from '@superbasic/formats';
import { InputError } from '@superbasic/sparse-la';
import { optionTable, settingsFrom } from '@superbasic/sqp/internal';
import type { Batch, Chunk, Reply } from '../../batch/batch.js';
import { splitSweep } from '../../cases/table.js';
import { batchLimits, checkWhole } from '../../options.js';

const VERSION = 1;

export const QUEUE_NAME = 'superbasic';
/** A run keeps its keys alive. Those of one that was killed last this long. */
export const KEY_SECONDS = 60;
/** The bytes of a batch or a job: the largest file in base 64, with room for its names. */
export const MOST_BYTES = 1.5 * limits.size;

/** The batch of a run, which is sent once. */
export const batchKey = (run: string) => `superbasic:${run}:batch`;
/** A hash of answers by job, so that a job that runs twice leaves one. */
export const answersKey = (run: string) => `superbasic:${run}:answers`;

/** The data of a job. Its run is outside the versioned text, so that any worker can refuse it. */
export interface JobData {
  readonly run: string;
  readonly chunk: string;
}

export type Answer = Reply | { readonly refusal: string };

/** JSON has no bytes, NaN, infinity or negative zero, so these get a tag. No name begins with `$`. */
export function encode(content: Batch | Chunk | Answer): string {
  return JSON.stringify(tagged({ version: VERSION, ...content }));
}

const isPlain = (value: unknown) => Number.isFinite(value) && !Object.is(value, -0);

/** Not a replacer, which JSON would call for each of a long list of plain numbers. */
function tagged(value: unknown): unknown {
  if (typeof value === 'number')
    return isPlain(value) ? value : { $number: value === 0 ? '-0' : String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.every(isPlain) ? value : value.map(tagged);
  if (ArrayBuffer.isView(value)) return tagged(Array.from(value as Float64Array));
  const entries = Object.entries(value).map(([key, entry]) =>
    key === 'bytes' && 'format' in value && entry instanceof Uint8Array
      ? [key, { $bytes: Buffer.from(entry).toString('base64') }]
      : [key, tagged(entry)],
  );
  return Object.fromEntries(entries);
}

function untagged(_key: string, value: { $number?: unknown; $bytes?: unknown } | null): unknown {
  if (typeof value?.$number === 'string') return Number(value.$number);
  return typeof value?.$bytes === 'string' ? Buffer.from(value.$bytes, 'base64') : value;
}

function decode<Content>(name: string, text: string): Content {
  check(name, typeof text === 'string' && text.length <= MOST_BYTES, 'is no text within the limit');
  // A reviver is slow, and most texts have no tag.
  const { version, ...content } = JSON.parse(text, text.includes('{"$') ? untagged : undefined);
  check(name, version === VERSION, `has version ${version}, but this release reads ${VERSION}`);
  return content;
}

function check(name: string, holds: boolean, fault = 'is malformed'): void {
  if (!holds) throw new InputError(name, fault);
}

const isListOf = (type: 'number' | 'string', list: unknown) =>
  Array.isArray(list) && list.every((item) => typeof item === type);

/** The problem itself is checked where it is built, by the same readers as a file. */
export function decodeBatch(text: string): Batch {
  const batch = decode<Batch>('the batch', text);
  const { source, options } = batch;
  const isModel = source?.format === 'model' && Array.isArray(source.entries);
  const isFile =
    (source?.format === 'nl' || source?.format === 'mps') && source.bytes instanceof Uint8Array;
  check('the source', isModel || (isFile && batch.kind === 'hunt'));
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(optionTable, name));
  check(`options.${unknown}`, unknown === undefined, 'is unknown');
  settingsFrom(options);
  if (batch.kind === 'hunt') {
    checkWhole('the seed', batch.plan.seed, 0, batchLimits.seed);
    check('the plan', isListOf('number', batch.plan.reached ?? []));
    return batch;
  }
  check('the plan', batch.kind === 'sweep' && isListOf('string', batch.plan.names));
  const { names, chain, ...choices } = batch.plan;
  const { starts, seed, warm } = splitSweep(choices);
  checkWhole('the chain', chain, 1, batchLimits.chunk);
  return { ...batch, plan: { names, chain, starts, seed, warm } };
}

export function decodeChunk(text: string, batch: Batch): Chunk {
  const { first, count, values } = decode<Chunk>('the chunk', text);
  const isHunt = batch.kind === 'hunt';
  checkWhole("the chunk's size", count, 1, batchLimits.chunk);
  checkWhole("the chunk's place", first, 0, isHunt ? batchLimits.starts - count : limits.size);
  const length = isHunt ? 0 : count * batch.plan.names.length;
  check('the chunk', isListOf('number', values) && values.length === length);
  return { first, count, values };
}

export function decodeAnswer(text: string, { count }: Chunk): Answer {
  const answer = decode<Answer>('the answer', text);
  if ('refusal' in answer) return { refusal: String(answer.refusal) };
  const { outcomes, seconds } = answer;
  check('the answer', Array.isArray(outcomes) && outcomes.length === count && seconds >= 0);
  for (const { status, message, x, multipliers, ...numbers } of outcomes) {
    const lists = [x, multipliers, [numbers.objective, ...Object.values(numbers)]];
    const hasNumbers = lists.every((list) => isListOf('number', list));
    check('an outcome', hasNumbers && isListOf('string', [status, message]));
  }
  return answer;
}
