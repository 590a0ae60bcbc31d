import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export interface Block {
  /** The file and the line of the opening fence. */
  readonly place: string;
  readonly code: string;
}

const inside = (folder: string) =>
  readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...inside('docs').filter((path) => path.endsWith('.md')),
  ...[...inside('packages'), ...inside('apps')].map((folder) => `${folder}/README.md`),
].filter((path) => existsSync(join(ROOT, path)));

/** The fenced blocks of the docs and the READMEs that are in one of these languages. */
export function blocksIn(...languages: string[]): Block[] {
  return pages.flatMap((path) => {
    const text = readFileSync(join(ROOT, path), 'utf8');
    return [...text.matchAll(/^```(\w*).*\n([\s\S]*?)^```$/gm)]
      .filter(([, language]) => languages.includes(language))
      .map(({ index, 2: code }) => ({
        place: `${path}:${text.slice(0, index).split('\n').length}`,
        code,
      }));
  });
}
