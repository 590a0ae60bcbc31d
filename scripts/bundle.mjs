import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

/** The sources of what a package's manifest exports from dist/, or of its command. */
function entriesOf(folder) {
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const names = exports ? JSON.stringify(exports).match(/(?<=\/dist\/)\w+(?=\.js)/g) : ['main'];
  return names.map((name) => join(folder, 'src', `${name}.ts`));
}

/** The internal entry of each includes the public one, so a sibling loads one file for it. */
const LAYERS = ['sparse-la', 'qp', 'sqp', 'fit', 'model'];

/**
 * Joins a package's modules into a file for each entry, and one for what those share: Node loads a
 * few large modules much faster than hundreds of small ones. Names are kept, and doc comments stay
 * in the declarations. Other packages stay imports, which `locate` may redirect.
 */
export async function bundle(folder, destination, locate = (specifier) => specifier) {
  const isPackage = basename(dirname(folder)) === 'packages';
  const isLayer = (specifier) => LAYERS.some((name) => specifier === `@superbasic/${name}`);
  const options = {
    input: entriesOf(folder),
    external: (specifier) => !specifier.startsWith('.') && !isAbsolute(specifier),
    tsconfig: fileURLToPath(new URL('../tsconfig.base.json', import.meta.url)),
    platform: 'neutral',
    output: {
      dir: destination,
      paths: (specifier) =>
        locate(isPackage && isLayer(specifier) ? `${specifier}/internal` : specifier),
      chunkFileNames: ({ isDynamicEntry }) => (isDynamicEntry ? '[name].js' : 'shared.js'),
      minifyInternalExports: false,
      comments: { jsdoc: false, annotation: true },
    },
  };
  if (!isPackage || !LAYERS.includes(basename(folder))) return build(options);

  await build({ ...options, input: join(folder, 'src/internal.ts') });
  const { output } = await build({ ...options, input: join(folder, 'src/index.ts'), write: false });
  const names = output[0].exports.join(', ');
  writeFileSync(join(destination, 'index.js'), `export { ${names} } from './internal.js';\n`);
}
