// Builds `superbasic`: every package and the command under dist/, importing each other by path.
// npm runs this on an install from git, where there is no pnpm and no workspace.
import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { bundle } from './bundle.mjs';

const SIBLING = /@superbasic\/([\w-]+)(?:\/(\w+))?/;

function pathBetween(folder, file) {
  return `./${relative(folder, file).replaceAll(sep, '/')}`.replace('./../', '../');
}

function bundleInto(destination, folder) {
  return bundle(resolve(folder), destination, (specifier) =>
    specifier.replace(SIBLING, (_, name, entry = 'index') =>
      pathBetween(destination, `dist/${name}/${entry}.js`),
    ),
  );
}

function declareTypes() {
  // Without --noCheck, a type error would fail a developer's install.
  execSync('tsc --noCheck -p tsconfig.umbrella.json', {
    stdio: 'inherit',
  });
  const imports = new RegExp(`(?<=['"])${SIBLING.source}(?=['"])`, 'g');
  for (const name of readdirSync('dist/types', { recursive: true })) {
    if (!name.endsWith('.d.ts')) continue;
    const file = join('dist/types', name);
    const text = readFileSync(file, 'utf8').replace(imports, (_, sibling, entry = 'index') =>
      pathBetween(dirname(file), `dist/types/packages/${sibling}/src/${entry}.js`),
    );
    writeFileSync(file, text);
  }
}

rmSync('dist', { recursive: true, force: true });
for (const name of readdirSync('packages')) await bundleInto(`dist/${name}`, `packages/${name}`);
await bundleInto('dist/cli', 'apps/cli');
await bundleInto('dist', '.');
await import('./build-browser-file.mjs');
declareTypes();
