import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { blocksIn, ROOT } from './blocks.js';
import { falseClaim } from './claims.js';

const programs = blocksIn('ts', 'js', 'typescript', 'javascript');
/** The ways to run the command. It must have been built. */
const COMMAND = /^(?:superbasic|npx superbasic|npm start --) /gm;
const scripts = blocksIn('sh')
  .map(({ place, code }) => ({
    place,
    lines: code.split('\n').filter((line) => line.match(COMMAND)),
  }))
  .filter(({ lines }) => lines.length > 0);

// The folder in which the examples run, with the files that they name.
const cwd = mkdtempSync(join(tmpdir(), 'superbasic-'));
afterAll(() => rmSync(cwd, { recursive: true }));
const samples = join(ROOT, 'docs/examples');
for (const folder of ['.', 'docs/examples'])
  cpSync(samples, join(cwd, folder), { recursive: true });
cpSync(join(samples, 'disc.nl'), join(cwd, 'model.nl'));
writeFileSync(join(cwd, 'workshop.mps.gz'), gzipSync(readFileSync(join(samples, 'workshop.mps'))));

const nameOf = (place: string) => place.replace(/\W/g, '-');

function outputOf(command: string, words: string[]): string {
  const { status, stdout, stderr } = spawnSync(command, words, { cwd, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

test('a wrong number, status or order in a comment is noticed', () => {
  const code = 'console.log(status, x); // optimal 0.79 2';
  expect(falseClaim(code, 'optimal Float64Array(2) [ 0.7864, 2.0000001 ]')).toBeUndefined();
  expect(falseClaim(code, 'optimal Float64Array(2) [ 0.7864, 2.1 ]')).toBe('2');
  expect(falseClaim(code, 'optimal 2 0.79')).toBe('2');
  expect(falseClaim(code, 'stalled 0.79 2')).toBe('optimal');
});

test('the examples are strict TypeScript', () => {
  const files = programs.map(({ place }) => `${nameOf(place)}.mts`);
  for (const [k, file] of files.entries()) writeFileSync(join(cwd, file), programs[k].code);
  const compilerOptions = { typeRoots: [join(ROOT, 'node_modules/@types')], rootDir: '/' };
  const config = { extends: join(ROOT, 'tsconfig.json'), compilerOptions, files, include: [] };
  writeFileSync(join(cwd, 'tsconfig.json'), JSON.stringify(config));
  expect(outputOf(join(ROOT, 'node_modules/.bin/tsc'), [])).toBe('');
});

test.each(programs)('the program at $place prints what it says', ({ place, code }) => {
  const { outputFiles } = buildSync({
    stdin: { contents: code, loader: 'ts', resolveDir: ROOT },
    tsconfig: join(ROOT, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
  });
  // A program may start a worker from its own file.
  const file = `${nameOf(place)}.mjs`;
  writeFileSync(join(cwd, file), outputFiles[0].text);
  const output = outputOf(process.execPath, [file]);
  expect(falseClaim(code, output), output).toBeUndefined();
});

test.each(scripts)('the commands at $place succeed', ({ lines }) => {
  const script = lines.join('\n').replace(COMMAND, '"$0" "$1" ');
  const command = join(ROOT, 'apps/cli/bin/superbasic.js');
  expect(outputOf('sh', ['-ec', script, process.execPath, command])).not.toBe('');
});
