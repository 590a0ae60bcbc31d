// Compiles assembly/ and embeds the module in the source, so that a build needs no compiler.
// With --check it writes nothing, and fails if the embedded module is out of date.

import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const baseDir = fileURLToPath(new URL('..', import.meta.url));
const target = new URL('../src/dense/simd-binary.ts', import.meta.url);
const flags =
  '-O3 --enable simd --runtime stub --noAssert --importMemory --noExportMemory --disableWarning 112';

let binary;
const { error } = await asc.main(
  ['assembly/index.ts', '--baseDir', baseDir, '--outFile', 'kernels.wasm', ...flags.split(' ')],
  {
    stderr: process.stderr,
    writeFile: (_name, contents) => {
      binary = contents;
    },
  },
);
if (error) throw error;

const source = `// Made from assembly/ by scripts/build-kernels.mjs. Do not edit.
export const simdBinary: string =
  '${Buffer.from(binary).toString('base64')}';
`;

if (!process.argv.includes('--check')) {
  writeFileSync(target, source);
} else if (readFileSync(target, 'utf8').replaceAll('\r', '') !== source) {
  console.error('The embedded kernels are out of date: run `pnpm kernels` in packages/sparse-la.');
  process.exitCode = 1;
}
