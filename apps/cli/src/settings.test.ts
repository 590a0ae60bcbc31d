import { expect, test } from 'vitest';
import { DISC, WORKSHOP } from './testing/problems.js';
import { folderWith } from './testing/process.js';

const PROBLEMS = { 'a.nl': DISC, 'b.mps': WORKSHOP };
const NAMES = Object.keys(PROBLEMS);

test('an options file acts on every format, and --set overrides it', async () => {
  const { solve } = folderWith({ ...PROBLEMS, opt: 'Begin\n Minimize\nEnd\n' });
  const objectives = async (...words: string[]) =>
    (await solve(['--options', 'opt', ...words, ...NAMES])).results.map(
      ({ objective }) => +objective.toFixed(4),
    );
  expect(await objectives()).toEqual([-1, 5]);
  expect(await objectives('--set', 'Maximize')).toEqual([3, 16]);
  // Both starts are feasible, and stay where they are.
  expect(await objectives('--set', 'Feasible point')).toEqual([1.25, 5]);
});

test('an option that has no effect is noted', async () => {
  const words = ['Debug level 1', 'Major iterations 1', 'Print frequency 5'].flatMap((line) => [
    '--set',
    line,
  ]);
  const { stderr, results } = await folderWith(PROBLEMS).solve([...words, ...NAMES]);
  expect(results.map(({ status }) => status)).toEqual(['iteration-limit', 'optimal']);
  expect(stderr).toContain('"Debug level" has no effect');
  expect(stderr).toContain('"Print frequency" has no effect without --print-file');
  expect(results[1].warnings).toEqual(['of no effect on an LP or QP: "Major iterations limit"']);
});

test('all bad options are reported together, and nothing is solved', async () => {
  const { solve } = folderWith({
    ...PROBLEMS,
    opt: 'Begin\n Majr iterations 5\n Pivot tolerance 1,5\nEnd\n',
  });
  const { code, stderr, results } = await solve([
    '--options',
    'opt',
    '--set',
    'Nonsense 1',
    'a.nl',
  ]);
  expect([code, results]).toEqual([2, []]);
  expect(stderr).toMatch(/^opt:2:2: .*\nopt:3:18: .*\noption "Nonsense 1": .*\n$/);
});

test("`options` lists the keywords with the solver's defaults, or checks a file", async () => {
  const { run } = folderWith({ good: 'Begin\nMajor iter 7\nEnd\n', bad: 'Begin\nMajor iter 7\n' });
  expect((await run(['options'])).stdout).toMatch(/Major optimality tolerance +1e-6/);
  expect(await run(['options', 'good'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/iterationLimit +7/),
  });
  expect(await run(['options', 'bad'])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^bad:\d.*End/),
  });
});

test('--method chooses the method, for every format', async () => {
  const { solve } = folderWith({ ...PROBLEMS, 'c.model': 'var a >= 1; minimize a^4' });
  const by = async (method: string) =>
    (await solve(['--method', method, ...NAMES, 'c.model'])).results;
  const [sqp, interior] = [await by('sqp'), await by('interior')];
  for (const results of [sqp, interior]) {
    expect(results.map(({ objective }) => +objective.toFixed(4))).toEqual([3, 16, 1]);
    expect(results.flatMap(({ warnings }) => warnings)).toEqual([]);
  }
  expect(interior[2].iterations).toBeGreaterThan(sqp[2].iterations);
});

test("SNOPT's spellings are accepted, and a flood of notes is cut short", async () => {
  const opt = `Begin\nSuppress options listings\n${'CG preconditioning 1\n'.repeat(150)}End\n`;
  expect(await folderWith({ opt }).run(['options', 'opt'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('... and 50 more notes'),
  });
});
