import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { linearFile, nonlinearFile, quadraticFile } from '../src/testing/files.js';
import { useBrowser } from './browser.js';
import { count, pick, point, settled, status, variables, write } from './page.js';

const visit = useBrowser();

/** A chained Rosenbrock function, whose solve takes about an iteration for each variable. */
const ENDLESS = `let n = 30000
var x[n] start -1.2
minimize sum(i in 1..n-1: 100 * (x[i] - x[i-1]^2)^2 + (1 - x[i-1])^2)`;

test('a typed model has its fault underlined, is solved once mended, and is kept', async () => {
  const page = await visit('model');
  await write(page, 'Model', 'var x\nminimize (x - 3)^2 + why');
  await expect.poll(() => status(page)).toMatch(/Line 2, column 22: .*"why"/);
  expect(await page.locator('#problem .cm-lintRange-error').innerText()).toBe('why');

  await write(page, 'Model', 'var x\nminimize (x - 3)^2 + 7');
  await expect.poll(() => count(page, 'Objective')).toBe(7);
  expect(await page.locator('.cm-lintRange-error').count()).toBe(0);
  await page.reload();
  await expect.poll(() => point(page)).toEqual([3]);
});

test('the options editor underlines an error and completes a keyword', async () => {
  const page = await visit('model');
  await write(page, 'Options', 'Begin\nMajor iterations 1,5\nEnd');
  expect(await page.locator('#options .cm-lintRange-error').innerText()).toBe('1,5');
  await expect.poll(() => status(page)).toMatch(/Options, line 2/);

  await write(page, 'Options', 'Begin\n');
  await page.keyboard.type('major iter');
  await page.getByRole('option', { name: 'Major iterations limit' }).click();
  await page.keyboard.insertText('1\nEnd');
  await expect.poll(() => status(page)).toMatch(/^Iteration limit/);
  expect(await count(page, 'Iterations')).toBe(1);
});

test('picked files are solved, gzipped or not, and a bad one is refused', async () => {
  const page = await visit('file');
  await pick(page, { 'small.qps.gz': gzipSync(quadraticFile) });
  await expect.poll(() => count(page, 'Objective')).toBe(6.75);
  await pick(page, { 'bad.mps': linearFile().replace('y cost 2', 'y cost two') });
  await expect.poll(() => status(page)).toMatch(/bad\.mps, line 7/);
  await pick(page, { 'disc.nl': nonlinearFile, 'disc.col': 'east\nnorth\n' });
  await expect.poll(() => point(page)).toEqual([-1, -1]);
  expect((await variables(page)).map(([name]) => name)).toEqual(['east', 'north']);
});

test('a small gzip file cannot expand past the limit', async () => {
  const page = await visit('file');
  await pick(page, { 'zeros.mps.gz': gzipSync(Buffer.alloc(2 ** 28 + 1), { level: 1 }) });
  await expect.poll(() => status(page)).toMatch(/once expanded, .* limit of 256 MiB/);
});

test('a file dropped on the editor is solved, and its names stay text', async () => {
  const page = await visit('valleys');
  const name = '<u>x</u>';
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], '<u>file.mps'));
      return transfer;
    },
    linearFile(name, '<u>row</u>'),
  );
  await page.getByRole('textbox', { name: 'Model' }).dispatchEvent('drop', { dataTransfer });
  await expect.poll(() => count(page, 'Objective')).toBe(5);
  await settled(page);
  expect((await variables(page))[0][0]).toBe(name);
  expect(await page.locator('#figure').textContent()).toContain(name);
  expect(await page.locator('u').count()).toBe(0);
});

test('a long solve leaves the page alive, and stops with its best point', async () => {
  const page = await visit('model');
  await write(page, 'Model', ENDLESS);
  await expect.poll(() => status(page)).toMatch(/^Solving/);
  await expect.poll(() => count(page, 'Iterations')).toBeGreaterThan(1);
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect.poll(() => status(page)).toMatch(/^Stopped/);
  // Each of the terms is 701.8 at the start.
  expect(await count(page, 'Objective')).toBeLessThan(701 * 30_000);

  await settled(page);
  expect(await page.locator('*').count()).toBeLessThan(2000);
  await page.getByRole('searchbox', { name: 'Find a variable' }).fill('[29999]');
  expect((await variables(page)).map(([name]) => name)).toEqual(['x[29999]']);
});

test('after a forced stop, and after leaving a solve behind, the next one works', async () => {
  const page = await visit('model');
  await write(page, 'Model', ENDLESS);
  // Both clicks in one task, so that the solver cannot answer between them.
  await page.getByRole('button', { name: 'Stop' }).evaluate((stop: HTMLElement) => {
    stop.click();
    stop.click();
  });
  expect(await status(page)).toMatch(/ended before it had a result/);

  await page.getByRole('button', { name: 'Solve' }).click();
  await expect.poll(() => count(page, 'Iterations')).toBeGreaterThan(0);
  await page.getByRole('link', { name: 'NAG’s example' }).click();
  await expect.poll(() => count(page, 'Objective')).toBeCloseTo(5126.4981, 3);
});
