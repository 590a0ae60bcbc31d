// VitePress checks the pages that the text links to. This also checks the menus, the images and the
// headings that links name, in the built site.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const SITE = '.vitepress/dist';
const pages = new Map(
  readdirSync(SITE, { recursive: true })
    .filter((name) => name.endsWith('.html'))
    .map((name) => [join(SITE, name), readFileSync(join(SITE, name), 'utf8')]),
);

function isDead(link, page) {
  const { protocol, pathname, hash } = new URL(link, `file://${page.slice(SITE.length)}`);
  if (protocol !== 'file:') return false;
  const file = join(SITE, decodeURI(pathname).replace(/\/$/, '/index.html'));
  if (!existsSync(file)) return true;
  return hash !== '' && !pages.get(file)?.includes(`id="${decodeURI(hash.slice(1))}"`);
}

for (const [page, html] of pages) {
  for (const [, link] of html.matchAll(/ (?:href|src)="([^"]+)"/g)) {
    if (!isDead(link, page)) continue;
    console.error(`${page}: the link ${link} is dead`);
    process.exitCode = 1;
  }
}
