import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { DISC } from './testing/problems.js';
import { folderWith } from './testing/process.js';

test('--help names the commands and the AMPL protocol', async () => {
  const { code, stdout } = await folderWith({}).run(['--help']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/solve.*options.*-AMPL/s);
});

test.each(['-v', '--version'])('%s gives the version of the package', async (flag) => {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  expect(await folderWith({}).run([flag])).toEqual({
    code: 0,
    stdout: `Superbasic ${version}\n`,
    stderr: '',
  });
});

test.each([
  [['solve'], 'missing required argument'],
  [['solve', '--jsn', 'a.nl'], 'Did you mean --json?'],
  [['solve', '--time-limit', 'soon', 'a.nl'], 'It must be a number'],
  [['solve', '--hessian', 'yes', 'a.nl'], 'auto, quasi-newton, exact'],
])('%j is refused with exit code 2', async (words, cause) => {
  expect(await folderWith({}).run(words)).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});

test('bundled into another package, it solves and gives that version', async () => {
  const { path, run, solve } = folderWith({
    'a.nl': DISC,
    'package.json': '{"version":"9.8.7","type":"module"}',
  });
  await build({
    entryPoints: [fileURLToPath(new URL('main.ts', import.meta.url))],
    outdir: join(path, 'dist'),
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    banner: {
      js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);",
    },
  });
  const command = join(path, 'dist/main.js');
  expect((await run(['-v'], { command })).stdout).toBe('Superbasic 9.8.7\n');
  expect((await solve(['a.nl'], { command })).results[0].status).toBe('optimal');
});
