import { existsSync, readFileSync } from 'node:fs';

/** From the nearest package.json above `file`: this package's, or that of one that bundles it. */
export function versionOf(file: URL): string {
  for (let folder = new URL('.', file); ; folder = new URL('..', folder)) {
    const manifest = new URL('package.json', folder);
    if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, 'utf8')).version;
    if (new URL('..', folder).href === folder.href) return 'unknown';
  }
}
