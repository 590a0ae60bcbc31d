// Prints what each import adds to a page, minified and gzipped, and holds sqp to its limit.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

const LIMIT = 80_000;

function sizeOf(names, folder) {
  const { outputFiles } = buildSync({
    stdin: {
      contents: `export ${names} from '@superbasic/${folder}';`,
      resolveDir: `packages/${folder}`,
    },
    bundle: true,
    minify: true,
    format: 'esm',
    tsconfigRaw: {},
    write: false,
  });
  const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  console.log(`${(bytes / 1000).toFixed(1).padStart(6)} kB  ${names} from ${folder}`);
  return bytes;
}

sizeOf('{ solveLinear }', 'sparse-la');
sizeOf('{ readMps }', 'formats');
for (const folder of ['options-parser', 'sparse-la', 'qp', 'model', 'nag-compat']) {
  sizeOf('*', folder);
}
if (sizeOf('*', 'sqp') >= LIMIT) {
  console.error(`sqp with its dependencies must stay under ${LIMIT / 1000} kB.`);
  process.exitCode = 1;
}
