import { expect, test } from 'vitest';
import { WORKSHOP } from './testing/problems.js';
import { folderWith } from './testing/process.js';

/** The slope is t'y / (t't + ridge): 28 / (14 + ridge) for the points below. */
const LINE = `param ridge = 0
var slope
minimize sum(i in 0..length(t) - 1: (slope * t[i] - y[i])^2) + ridge * slope^2
cap: slope <= 10
`;
const FILES = {
  'line.model': LINE,
  'points.csv': 'Trial run\n\nwho;t;y\nAnn;1;2,0\nBo;2;4\nCy;3;6\n',
};
const FIT = ['line.model', '--data', 'points.csv'];

test('model text is solved with its data, and its variables are named', async () => {
  const { run, solve } = folderWith(FILES);
  expect((await run(['solve', ...FIT])).stdout).toMatch(/optimal.*slope +2\n/s);
  expect((await solve([...FIT, '--param', 'ridge=14'])).results[0]).toMatchObject({
    x: [expect.closeTo(1, 6)],
    variableNames: ['slope'],
    rowNames: ['cap'],
  });
});

test('it is known by its content, and one entry of a parameter can be set', async () => {
  const text = '\ufeff# Targets\r\nparam goal = [1, 2]\r\nvar a\r\nminimize (a - sum(goal))^2\r\n';
  const { solve } = folderWith({ plan: Buffer.from(text, 'utf16le') });
  const { results } = await solve(['plan', '--param', 'goal[1]=5']);
  expect(results[0].x).toEqual([expect.closeTo(6, 6)]);
});

test.each([
  [['line.model', '--data', 'bad.csv'], 'bad.csv: row 3, column 2 ("y"): "?" is not a number'],
  [['line.model', '--data', 'other.csv'], /^line.model:3:\d+: .*"t" is unknown.*columns are T, Y/],
  [[...FIT, '--data', 'points.csv'], 'an earlier table has a column "t"'],
  [[...FIT, '--param', 'rigde=1'], '--param rigde: line.model has no such parameter'],
  [[...FIT, '--param', 'ridge=1,5'], 'a name and one number'],
  [[...FIT, '--print-file', 'log'], 'model text has no print file'],
  [['a.mps', '--param', 'a=1'], 'are for model text'],
  [['empty.model'], 'empty.model: the model has no variables'],
])('%j is refused', async (words, cause) => {
  const { run } = folderWith({
    ...FILES,
    'bad.csv': 't,y\n1,2\n2,?\n',
    'other.csv': 'T,Y\n1,2\n',
    'a.mps': WORKSHOP,
    'empty.model': '# To do\n',
  });
  const { code, stderr } = await run(['solve', ...words]);
  expect(stderr).toMatch(cause);
  expect(code).toBe(2);
});
