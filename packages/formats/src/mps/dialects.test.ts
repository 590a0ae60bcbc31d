import { expect, test } from 'vitest';
import { limits, readMps } from '../index.js';
import { refusal } from '../testing/outcomes.js';
import { FIXED_MPS } from '../testing/samples.js';

test.each([
  ['*SENSE:Maximize\n', true],
  ['*SENSE:Minimize\n', false],
  ['* It makes no sense: maximize\n', false],
  ['*SENSE:Maximize\nOBJSENSE MIN\n', false],
])('after %j, maximize is %s', (opening, maximize) => {
  const text = `${opening}ROWS\n N gain\nCOLUMNS\n a gain 1\nENDATA\n`;
  expect(readMps(text).problem.maximize).toBe(maximize);
});

test('in fixed format, $ starts a comment unless it starts a name', () => {
  const commented = FIXED_MPS.replace(' G  DEMAND', ' G  DEMAND    $ tonnes that must be delivered')
    .replace(
      'X         DEMAND             1.0',
      '          DEMAND             1.0   $ as before, and more',
    )
    .replaceAll('BALANCE', '$ALANCE');
  const { problem } = readMps(FIXED_MPS);
  expect(readMps(commented).problem).toEqual({
    ...problem,
    rowNames: ['MY LIMIT', 'DEMAND', '$ALANCE'],
  });
});

test.each(['\\ A diet\nMinimize\n', 'MAXIMIZE\n', 'max: '])(
  'LP format is known by %j',
  (opening) => {
    const text = `${opening} 2 a + b\nSubject To\n a + b >= 1\nEnd\n`;
    expect(refusal(() => readMps(text))).toMatch(/^line 1: this is LP format.*as MPS/);
  },
);

test.each(['ENDATA\n', 'NAME\nROWS\n N cost\nCOLUMNS\nENDATA\n'])(
  '%j is an empty model',
  (text) => {
    expect(refusal(() => readMps(text))).toContain('the model has no variables');
  },
);

test('too many rows are refused before any is stored', () => {
  // Storing them would stop at the second, which repeats a name.
  const text = `ROWS\n${'E a\n'.repeat(limits.dimension + 1)}ENDATA\n`;
  expect(refusal(() => readMps(text))).toBe(
    'line 10000002: there are more rows than the limit of 10000000',
  );
});
