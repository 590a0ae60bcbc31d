import { expect, test } from 'vitest';
import { DISC, longCover, NEAREST, WORKSHOP } from '../testing/problems.js';
import { folderWith } from '../testing/process.js';

test.each([
  ['a.nl', DISC, 3, 0.5],
  ['a.mps', WORKSHOP, 16, 2],
  ['a.qps', NEAREST, 2, 2],
])(
  '%s has a print file, and the same answer as without one',
  async (name, text, objective, multiplier) => {
    const { solve, read } = folderWith({ [name]: text });
    const { results } = await solve(['--print-file', 'log', name]);
    expect([results[0].objective, results[0].multipliers[0]]).toEqual([
      expect.closeTo(objective, 5),
      expect.closeTo(multiplier, 5),
    ]);
    expect(read('log')).toMatch(/Parameters.*EXIT +0 -- finished successfully.*Section 1/s);
  },
);

test('a run that stopped at a limit resumes from its basis', async () => {
  const { solve } = folderWith({ 'a.mps': longCover(200, false) });
  const run = async (...words: string[]) => (await solve([...words, 'a.mps'])).results[0];
  const whole = await run('--save-basis', 'last');
  const limit = `Iterations limit ${Math.floor(whole.minorIterations / 2)}`;
  expect((await run('--set', limit, '--save-basis', 'part')).status).toBe('minor-iteration-limit');
  const resumed = await run('--load-basis', 'part');
  expect(resumed.objective).toBeCloseTo(whole.objective, 5);
  expect((await run('--load-basis', 'last')).minorIterations).toBeLessThan(3);
});

test("another problem's basis and an impossible path are refused", async () => {
  const { solve } = folderWith({ 'a.nl': DISC, 'b.mps': WORKSHOP });
  await solve(['--save-basis', 'basis', 'a.nl']);
  expect(await solve(['--load-basis', 'basis', 'b.mps'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^basis:2: The file is for a problem with 1 row.*\n$/),
  });
  expect(await solve(['--print-file', 'no/log', 'a.nl'])).toMatchObject({
    code: 2,
    stderr: 'no/log: no such file or folder\n',
  });
});
