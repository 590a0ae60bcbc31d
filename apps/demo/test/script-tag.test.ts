import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { useBrowser } from './browser.js';

const visit = useBrowser();
const read = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const examples = Array.from(read('docs/browser.md').matchAll(/```html\n(.*?)```/gs), (m) => m[1]);

/** A page beside the browser file, with no encoding declared. */
async function pageWith(body: string, headers: Record<string, string> = {}): Promise<Page> {
  const page = await visit('file');
  const context = page.context();
  await context.route('**/plain.html', (route) =>
    route.fulfill({ contentType: 'text/html', headers, body }),
  );
  await context.route('**/superbasic.min.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: read('dist/superbasic.min.js') }),
  );
  await page.goto(new URL('plain.html', page.url()).href);
  return page;
}

test.each([0, 1])("the manual's page %i solves its model", async (k) => {
  const page = await pageWith(examples[k]);
  await expect.poll(() => page.locator('#answer').textContent()).toBe('optimal 2.000');
});

test('it needs neither eval, WebAssembly nor a declared encoding', async () => {
  const page = await pageWith(
    String.raw`<output></output><script src="superbasic.min.js"></script><script>
      const { Model, minimize } = Superbasic;
      const signs = new Model('var x \u2265 2; minimize 3 \u00d7 x').solve();
      const dense = minimize({
        start: Array(150).fill(0),
        objective: (x) => x.reduce((sum, v, j) => sum + (v - j) ** 2, 7),
      });
      document.querySelector('output').textContent = [signs.objective, dense.objective.toFixed(3)];
    </script>`,
    { 'content-security-policy': "script-src 'self' 'unsafe-inline'" },
  );
  expect(await page.locator('output').textContent()).toBe('6,7.000');
});
