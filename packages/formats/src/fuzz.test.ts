import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FormatError, readMps, readNl } from './index.js';
import { FIXED_MPS, FULL_NL, nlBinary } from './testing/samples.js';

const FREE_QPS = FIXED_MPS.replace(/(MY|Y) (LIMIT|Y)/g, '$1$2')
  .replace(/ +/g, ' ')
  .replace('ENDATA', 'QUADOBJ\n X X 2\n X Z 1\nENDATA');

const SPLINTERS = [
  ...[
    '',
    ' ',
    '\n',
    '\t',
    '\0',
    '-',
    '$',
    '*',
    '#',
    '0',
    '1',
    '3',
    '-1',
    '4294967296',
    '1e308',
    '1e999',
    'NaN',
  ],
  ...[
    'RHS',
    'ROWS',
    'BOUNDS',
    'QMATRIX',
    'OBJSENSE',
    "'MARKER'",
    'X',
    'COST',
    'N',
    'FR',
    '__proto__',
  ],
  ...['o54', 'o64', 'o35', 'o3', 'o11', 'v2', 'n0', 'V2', 'b', 'r', 'S4', 'F0'],
];

const edits = <Piece>(piece: fc.Arbitrary<Piece>) =>
  fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(3), piece), { minLength: 1, maxLength: 3 });

function edited<Piece>(pieces: Piece[], changes: [number, number, Piece][]): Piece[] {
  for (const [at, count, piece] of changes) pieces.splice(at % pieces.length, count, piece);
  return pieces;
}

const damagedBytes = (bytes: Uint8Array) =>
  edits(fc.nat(255)).map((changes) => Uint8Array.from(edited([...bytes], changes)));

const damagedText = (text: string) =>
  fc.oneof(
    edits(fc.constantFrom(...SPLINTERS)).map((changes) =>
      edited(text.split(/(\s+)/), changes).join(''),
    ),
    damagedBytes(new TextEncoder().encode(text)),
  );

/** Both endings must come up often, or the damage is too light or too heavy to show anything. */
function fuzz<Source>(sources: fc.Arbitrary<Source>, readAndCheck: (source: Source) => void): void {
  const tally = { read: 0, refused: 0 };
  const property = fc.property(sources, (source) => {
    try {
      readAndCheck(source);
      tally.read++;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      expect(error.message).toMatch(/^(line [1-9]\d*|at byte \d+): [^\n]+$/);
      tally.refused++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(Math.min(tally.read, tally.refused)).toBeGreaterThan(30);
}

test.each([
  ['fixed MPS', FIXED_MPS],
  ['free QPS', FREE_QPS],
])('damaged %s gives a sound problem or an error with a line', (_, text) => {
  fuzz(damagedText(text), (source) => {
    const { cost, matrix, hessian, lower, upper, rowLower, rowUpper } = readMps(source).problem;
    expect([matrix.rows, matrix.columns]).toEqual([rowLower.length, cost.length]);
    expect([...cost, ...matrix.values, ...(hessian?.values ?? [])].every(Number.isFinite)).toBe(
      true,
    );
    expect([...lower, ...upper, ...rowLower, ...rowUpper].some(Number.isNaN)).toBe(false);
  });
});

test.each<[string, fc.Arbitrary<string | Uint8Array>]>([
  ['text', damagedText(FULL_NL)],
  ['binary', damagedBytes(nlBinary(FULL_NL, true))],
])('damaged %s .nl gives a problem that compiles or an error with a place', (_, sources) => {
  fuzz(sources, (source) => {
    const file = readNl(source);
    expect(file.compile().start.length).toBe(file.outline.lower.length);
  });
});
