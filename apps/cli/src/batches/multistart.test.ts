import { expect, test } from 'vitest';
import { DISC, WORKSHOP } from '../testing/problems.js';
import { folderWith } from '../testing/process.js';
import { WELLS } from '../testing/sweeps.js';

/** -x^2 + x on [-1, 3]: minima at both ends, and of these the start at 0 leads to the higher. */
const HUMP = `NAME hump
ROWS
 N cost
COLUMNS
 x cost 1
BOUNDS
 LO b x -1
 UP b x 3
QUADOBJ
 x x -2
ENDATA
`;

const FILES = { 'w.model': WELLS.replace('= 0\n', '= 0.3\n'), 'h.qps': HUMP, 'd.nl': DISC };

test('each file gets one line with its best optimum, the same on any number of threads', async () => {
  const folder = folderWith(FILES);
  const hunts = async (...flags: string[]) => {
    const { code, results } = await folder.solve([...flags, ...Object.keys(FILES)]);
    expect(code).toBe(0);
    return results.map(({ seconds, ...rest }) => rest);
  };
  const single = await hunts();
  expect(single.map(({ x }) => x[0])).toEqual([0.96, -1, 1].map((x) => expect.closeTo(x, 2)));
  expect(single[0]).not.toHaveProperty('minima');

  const many = await hunts('--starts', '9', '--jobs', '1');
  expect(many).toMatchObject([
    { x: [expect.closeTo(-1.036, 2)], starts: 9, minima: { length: 2 } },
    { x: [3], objective: -6, minima: [{ objective: -6 }, { objective: -2 }] },
    { objective: expect.closeTo(3, 5), minima: [{ count: 9 }] },
  ]);
  expect(await hunts('--starts', '9', '--jobs', '2')).toEqual(many);
});

test.each(['1', '2'])(
  'the time limit ends the hunt with an optimum, on %s threads',
  async (jobs) => {
    const flags = ['--starts', '100000', '--time-limit', '1.5', '--jobs', jobs];
    const model =
      'var x[i in 0..49] >= -9, <= 9; minimize sum(i in 0..49: (x[i] - 1)^2 + cosh(x[i]))';
    const { code, results } = await folderWith({ 'm.model': model }).solve([...flags, 'm.model']);
    expect([code, results[0].status]).toEqual([0, 'optimal']);
    expect(results[0].message).toContain(`${results[0].starts} of 100000 starts ran`);
  },
);

test('the summary lists the minima, and a linear program is solved once', async () => {
  const folder = folderWith({ ...FILES, 'a.mps': WORKSHOP });
  const { stdout, stderr } = await folder.run(['solve', '--starts', '4', 'h.qps', 'a.mps']);
  expect(stdout).toMatch(/local optimum +found +at\n +-6 +\d times? +3\n +-2 +\d times? +-1\n/);
  expect(stdout).not.toMatch(/global/i);
  expect(stderr).toBe('a.mps: warning: --starts has no effect on a linear program\n');
});

test.each([
  [['--starts', '0'], '--starts is 0, but must be a whole number from 1 to 100000'],
  [['--starts', '2.5'], 'It must be a whole number'],
  [['--starts', '2', '--print-file', 'log'], '--starts has no print file or basis files'],
])('%j is refused', async (flags, message) => {
  const { code, stderr } = await folderWith(FILES).run(['solve', ...flags, 'd.nl']);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
