// Prints what each import adds to a page, minified and gzipped, and holds the main ones to a limit.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

function measure(names, folder, limit = Infinity) {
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
  const kilobytes = gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000;
  console.log(`${kilobytes.toFixed(1).padStart(6)} kB  ${names} from ${folder}`);
  if (kilobytes < limit) return;
  console.error(`That must stay under ${limit} kB.`);
  process.exitCode = 1;
}

measure('{ solveLinear }', 'sparse-la');
measure('{ readMps }', 'formats');
measure('{ minimize }', 'sqp', 85);
measure('{ curveFit }', 'fit');
measure('{ Model }', 'model', 160);
for (const folder of ['options-parser', 'sparse-la', 'qp', 'sqp', 'nag-compat']) {
  measure('*', folder);
}
