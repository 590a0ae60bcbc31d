import { byId } from './dom.js';
import { showNotice } from './notice.js';

/** The docs site has the playground in its folder `demo`. Anywhere else the link has no target. */
export function connectDocsLink(): void {
  if (/\/demo\/(index\.html)?$/.test(location.pathname)) return;
  byId('docs').addEventListener('click', (event) => {
    event.preventDefault();
    showNotice(
      'Docs',
      'This playground is served without the manual. In a checkout, this command serves both:',
      'npm run docs',
    );
  });
}
