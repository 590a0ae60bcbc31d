import { expect, test } from 'vitest';
import type { Batch } from '../../batch/batch.js';
import { chunkSolverOf } from '../../batch/chunk-solver.js';
import { addressOf } from './address.js';
import { decodeAnswer, decodeBatch, decodeChunk, encode } from './wire.js';

/** As version 1 sends them. */
const BATCH = `{"version":1,"kind":"sweep",
  "source":{"format":"model","text":"param top = 1; var x <= top; minimize (x - d[0])^2","where":{"d":[3]},"entries":[]},
  "options":{"timeLimit":{"$number":"Infinity"}},
  "plan":{"starts":1,"seed":0,"warm":"auto","names":["top"],"chain":2}}`;
const CHUNK = '{"version":1,"first":4,"count":2,"values":[2,{"$number":"Infinity"}]}';
const ANSWER = `{"version":1,"seconds":0.5,"outcomes":[{"status":"undefined","message":"No value.",
  "objective":{"$number":"NaN"},"x":[{"$number":"-0"}],"multipliers":[],"violation":0,
  "iterations":0,"minorIterations":0,"evaluations":1}]}`;

function solved(batchText: string, chunkText: string) {
  const batch = decodeBatch(batchText);
  return chunkSolverOf(batch)(decodeChunk(chunkText, batch), { deadline: Infinity }).outcomes;
}

test('the specimens of version 1 are read, and written again as they were', () => {
  expect(solved(BATCH, CHUNK).map(({ x }) => x[0])).toEqual([2, expect.closeTo(3, 9)]);
  const answer = decodeAnswer(ANSWER, { first: 0, count: 1, values: [] });
  expect(answer).toMatchObject({ outcomes: [{ objective: Number.NaN, x: [-0] }] });
  expect(JSON.parse(encode(answer))).toEqual(JSON.parse(ANSWER));
  expect(JSON.parse(encode(decodeBatch(BATCH)))).toEqual(JSON.parse(BATCH));
});

test("a file's bytes survive", () => {
  const source = { format: 'nl', bytes: Buffer.from([0, 200, 10]) } as const;
  const batch: Batch = { kind: 'hunt', source, options: {}, plan: { seed: 1 } };
  expect(decodeBatch(encode(batch))).toEqual(batch);
});

test.each([
  ['"version":1,"kind"', '"version":2,"kind"', 'the batch has version 2'],
  ['"starts":1', '"starts":1e9', 'options.starts is 1000000000'],
  ['"timeLimit"', '"onIteration"', 'options.onIteration is unknown'],
  ['"count":2', '"count":1e6', "the chunk's size is 1000000"],
  ['"values":[2', '"values":["2"', 'the chunk is malformed'],
  ['var x <=', 'var y[i in 1..1e9]; var x <=', 'the limit of 1000000 passes'],
  ['(x - d[0])^2', 'process.exit(1)', 'line 1'],
])('a worker refuses a job with %s changed to %s', (from, to, message) => {
  expect(() => solved(BATCH.replace(from, to), CHUNK.replace(from, to))).toThrow(message);
});

test('an address is shown without its password, which the environment may give', () => {
  const environment = { SUPERBASIC_REDIS_PASSWORD: 'other' };
  expect(addressOf('rediss://me:p%40ss@[::1]:7000/2', environment)).toEqual({
    shown: 'rediss://[::1]:7000/2',
    server: { host: '::1', port: 7000, db: 2, username: 'me', password: 'p@ss', tls: {} },
  });
  expect(addressOf('redis://127.0.0.1', environment).server.password).toBe('other');
  expect(() => addressOf('redis://', environment)).toThrow('redis://HOST:PORT');
});
