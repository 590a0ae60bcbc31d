// Writes the everyday names as one minified script, which defines the global `Superbasic`.
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

await build({
  input: fromRoot('src/index.ts'),
  // Its paths lead to the packages' sources, so that nothing need be built first.
  tsconfig: fromRoot('tsconfig.json'),
  platform: 'browser',
  output: {
    file: fromRoot('dist/superbasic.min.js'),
    format: 'iife',
    name: 'Superbasic',
    // In ASCII, so that it does not depend on the page's encoding.
    minify: { compress: true, mangle: true, codegen: { removeWhitespace: true, asciiOnly: true } },
    postBanner: '/*! Superbasic, under the MIT licence */',
  },
});
