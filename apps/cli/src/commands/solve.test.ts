import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import {
  DISC,
  longCover,
  longValley,
  NEAREST,
  nlBinary,
  nlText,
  WORKSHOP,
} from '../testing/problems.js';
import { folderWith } from '../testing/process.js';

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 5));
const optimum = (objective: number, x: number[], multipliers: number[]) => ({
  status: 'optimal',
  objective: expect.closeTo(objective, 5),
  x: near(...x),
  multipliers: near(...multipliers),
});

test("each format gives its optimum and multipliers in the file's own sense", async () => {
  const files = {
    'a.mps': WORKSHOP,
    'b.QPS.gz': gzipSync(NEAREST),
    'c.nl': DISC,
    'no ending': nlBinary(DISC, false),
  };
  const { code, stderr, results } = await folderWith(files).solve(Object.keys(files));
  expect([code, stderr]).toEqual([0, '']);
  expect(results).toMatchObject([
    { file: 'a.mps', evaluations: 0, ...optimum(16, [3, 1], [2, 0]) },
    optimum(2, [1, 1], [2]),
    optimum(3, [1, 1], [0.5]),
    optimum(3, [1, 1], [0.5]),
  ]);
  for (const key of ['seconds', 'iterations', 'minorIterations', 'evaluations']) {
    expect(results[2][key]).toBeGreaterThan(0);
  }
});

test('files with no optimum give their status and exit code 1', async () => {
  const files = {
    'unbounded.mps': WORKSHOP.replace(/ L /g, ' G '),
    'crossed.mps': WORKSHOP.replace('ENDATA', ' LO bound chairs 4\nENDATA'),
    'crossed.nl': DISC.replace('r\n1 2', 'r\n0 3 2'),
    'infeasible.nl': DISC.replace('r\n1 2', 'r\n1 -2'),
  };
  const { code, results } = await folderWith(files).solve(Object.keys(files));
  expect(code).toBe(1);
  expect(results.map(({ status }) => status)).toEqual([
    'unbounded',
    ...Array(3).fill('infeasible'),
  ]);
  expect(results[1].message).toContain(
    'chairs lies between its lower bound 4 and its upper bound 3',
  );
});

test('an empty model is refused', async () => {
  const files = {
    'a.nl': nlText({}, 'O0 0; n4; b; k-1'),
    'b.mps': 'ROWS\n N c\nRHS\n c -4\nENDATA',
  };
  const { results } = await folderWith(files).solve(Object.keys(files));
  expect(results).toMatchObject([
    { message: expect.stringContaining('no variables') },
    { status: 'bad-input', message: expect.stringContaining('no variables') },
  ]);
});

test('a bad file gets one line and exit code 2, and the others are still solved', async () => {
  const files = {
    'cut.nl': DISC.slice(0, DISC.indexOf('v1')),
    'typo.mps': WORKSHOP.replace('wood 4', 'wodo 4'),
    'cut.mps.gz': gzipSync(WORKSHOP).subarray(0, 60),
    'bomb.mps.gz': Buffer.concat(Array(300).fill(gzipSync(new Uint8Array(2 ** 20)))),
    'good.mps': WORKSHOP,
  };
  const { code, stderr, results } = await folderWith(files).solve([
    'gone.nl',
    '.',
    ...Object.keys(files),
  ]);
  expect(code).toBe(2);
  expect(stderr.split('\n')).toEqual([
    'gone.nl: no such file or folder',
    '.: this is a folder, not a file',
    'cut.nl:16: the file is cut off in an expression',
    'typo.mps:13: row "wodo" is not in ROWS',
    'cut.mps.gz: the gzip data is cut off',
    'bomb.mps.gz: once expanded, the file is larger than the limit of 256 MiB',
    '',
  ]);
  expect(results.map(({ status }) => status)).toEqual([...Array(6).fill('bad-input'), 'optimal']);
});

test('a model that divides by a constant zero is bad input', async () => {
  const text = nlText({ variables: 1 }, 'O0 0; o3; v0; n0; b; 3');
  const { code, stderr } = await folderWith({ 'a.nl': text }).solve(['a.nl']);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^a.nl: the model's constants .*\n$/)]);
});

describe('the readable result', () => {
  test('lists the point by name, and with --all the multipliers', async () => {
    const { run } = folderWith({ 'a.nl': DISC, 'a.col': 'east\nnorth\n', 'a.row': 'disc\ngain\n' });
    const { stdout } = await run(['solve', '--all', 'a.nl']);
    expect(stdout).toMatch(/^a.nl: optimal\n {2}objective +(3|2\.9999)/);
    expect(stdout).toMatch(/north +(1|0\.9999).*disc +0\.(5|4999)/s);
  });

  test('names the row at fault, with nothing that could steer a terminal', async () => {
    const files = { 'a.nl': DISC.replace('r\n1 2', 'r\n1 -2'), 'a.row': 'disc\x1b[2J\n' };
    const { stdout } = await folderWith(files).run(['solve', 'a.nl']);
    expect(stdout).toMatch(/^a.nl: infeasible\n.*disc\?\[2J/);
  });
});

describe.each([
  ['long.nl', () => longValley(20_000)],
  ['long.mps', () => longCover(20_000, false)],
  ['long.qps', () => longCover(20_000, true)],
])('%s', (name, write) => {
  test('stops on Ctrl-C with its point, and later files are not started', async () => {
    const { solve } = folderWith({ [name]: write() });
    const { code, results } = await solve([name, name], { interruptAt: 'warning' });
    expect([code, results[0].message]).toEqual([1, expect.stringMatching(/^Stopped by Ctrl-C/)]);
    expect(results.map(({ status, x }) => [status, x.length])).toEqual([
      ['stopped', 20_000],
      ['stopped', 0],
    ]);
  });

  test('stops at the time limit', async () => {
    const { results } = await folderWith({ [name]: write() }).solve(['--time-limit', '0', name]);
    expect(results[0]).toMatchObject({
      status: 'time-limit',
      message: expect.stringContaining('limit'),
    });
  });
});
