import { expect, test } from 'vitest';
import { readNl, writeSol } from '../index.js';
import { refusal, valuesAt } from '../testing/outcomes.js';
import { FULL_NL, nlBinary, nlText } from '../testing/samples.js';

const objectiveAt = (expression: string, x: number) =>
  valuesAt(readNl(nlText({ variables: 1 }, `O0 0; ${expression}; b; 3`)), [x]).objective;

test.each([
  ['G', `G${FULL_NL.slice(1)}`],
  ...[...'BzZhH'].flatMap((letter) =>
    [true, false].map((order) => [letter, nlBinary(FULL_NL, order, letter)] as const),
  ),
])('a file that opens with %s is read', (_, source) => {
  const file = readNl(source);
  expect(valuesAt(file, [1, 2]).objective).toBeCloseTo(Math.sin(6) + 8, 12);
  expect(file.suffixes[0].values).toEqual(new Map([[1, 4]]));
});

test('the logistic function keeps its precision in both tails', () => {
  for (const x of [-50, -1, 0, 2, 800]) {
    expect(objectiveAt('o79; v0', x) * (1 + Math.exp(-x))).toBeCloseTo(1, 14);
  }
  expect(objectiveAt('o79; v0', -800)).toBe(0);
});

test('the signed power has the sign of its base', () => {
  expect([-4, 0, 9].map((x) => objectiveAt('o80; v0; n1.5', x))).toEqual([-8, 0, 27]);
});

test.each(['sosno', 'sos'])('special ordered sets in the suffix %s are refused', (name) => {
  const withSet = (set: number) =>
    nlText({ variables: 2 }, `S0 2 ${name}; 0 ${set}; 1 ${set}; O0 0; v0; b; 2 0; 2 0`);
  expect(refusal(() => readNl(withSet(-1)))).toContain('special ordered sets');
  expect(readNl(withSet(0)).suffixes).toHaveLength(1);
});

test('suffixes follow the result code in a .sol file, each name on one line', () => {
  const suffixes = [
    { name: 'rc', on: 'variable', values: new Map([[1, -0.5]]) },
    { name: 'a\nb', on: 'row', values: new Map([[0, 2]]) },
    { name: 'unknown', on: 'row', values: new Map([[0, Number.NaN]]) },
  ] as const;
  expect(writeSol(readNl(FULL_NL), { message: '', code: 0, suffixes }).split('objno 0 0')[1]).toBe(
    '\nsuffix 4 1 3 0 0\nrc\n1 -0.5\nsuffix 5 1 4 0 0\na_b\n0 2\n',
  );
});
