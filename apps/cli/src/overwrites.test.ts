import { linkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DISC } from './testing/problems.js';
import { folderWith } from './testing/process.js';

const FILES = { 'a.nl': DISC, 'a.col': 'x\ny\n', opt: 'Begin\nEnd\n', basis: 'old' };

test.each([
  'solve --print-file a.nl a.nl',
  'solve --save-basis ./soft a.nl',
  'solve --print-file hard soft',
  'solve --print-file a.col a.nl',
  'solve --options opt --save-basis opt a.nl',
  'solve --load-basis basis --print-file basis a.nl',
  'solve --print-file new --save-basis dangling a.nl',
  'a -AMPL print_file=a.sol',
  'a -AMPL save_basis=hard',
  'b -AMPL',
])('%s is refused, and changes nothing', async (line) => {
  const { path, run, read } = folderWith(FILES);
  const links = { soft: 'a.nl', dangling: 'new', 'b.nl': 'a.nl', 'b.sol': 'a.nl' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(path, name));
  linkSync(join(path, 'a.nl'), join(path, 'hard'));
  expect(await run(line.split(' '))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('would overwrite'),
  });
  expect(Object.keys(FILES).map(read)).toEqual(Object.values(FILES));
});

test('a basis may be loaded from and saved to one file', async () => {
  const { solve } = folderWith(FILES);
  await solve(['--save-basis', 'basis', 'a.nl']);
  expect((await solve(['--load-basis', 'basis', '--save-basis', 'basis', 'a.nl'])).code).toBe(0);
});

test('the old .sol file is replaced, and never written into', async () => {
  const { path, run, read } = folderWith({ ...FILES, 'a.sol': 'old' });
  linkSync(join(path, 'a.sol'), join(path, 'witness'));
  await run(['a', '-AMPL']);
  expect([read('witness'), read('a.sol')]).toEqual(['old', expect.stringContaining('objno')]);
});

test.each(['stdout', 'stderr'] as const)('a closed %s ends the command quietly', async (closed) => {
  const { run } = folderWith(FILES);
  const { code, stderr } = await run(['solve', '--set', 'Debug level 1', 'a.nl'], { closed });
  expect([code, stderr.replace(/.*has no effect.*\n/, '')]).toEqual([1, '']);
});
