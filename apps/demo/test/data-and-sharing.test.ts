import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { storedDrafts, storedLink } from '../src/testing/stored.js';
import { useBrowser } from './browser.js';
import { count, pick, point, settled, status, write } from './page.js';

const visit = useBrowser();
const estimates = (page: Page) => page.locator('.estimates tbody td').allInnerTexts();
const editor = (page: Page) => page.locator('#problem .cm-content').innerText();

async function copied(page: Page, button: string): Promise<string> {
  await page.getByRole('button', { name: button }).click();
  await page.getByText('Copied.').waitFor();
  await page.getByRole('button', { name: 'Close' }).click();
  return page.evaluate(() => navigator.clipboard.readText());
}

test('pasted data is fitted, with its curve, residuals and standard errors', async () => {
  const page = await visit('fit');
  await page.getByRole('combobox', { name: 'Curve' }).selectOption({ label: 'Line' });
  await write(page, 'Data', 'site\t<u>dose</u>\tyield\nA\t0\t1\nB\t1\t3\nC\t2\t2\nD\t3\t6\n');
  // By the textbook's formulas, with Sxx = 5, Sxy = 7 and a residual variance of 2.1.
  await expect.poll(() => estimates(page)).toEqual(['0.9', '± 1.21', '1.4', '± 0.648']);
  for (const name of ['The fitted curve', 'The residuals']) {
    expect(await page.getByRole('img', { name }).locator('circle').count()).toBe(4);
  }
  expect(await page.locator('#figure').textContent()).toContain('<u>dose</u>');
  expect(await page.locator('u').count()).toBe(0);

  await write(page, 'Data', 'a\tb\n1\t1,500\n2\t2,500\n');
  await expect.poll(() => status(page)).toMatch(/Data: row 2, column 2 .* may be/);
  await page.getByRole('combobox', { name: 'Decimal mark' }).selectOption('comma');
  await expect.poll(() => point(page)).toEqual([0.5, 1]);
  await page.reload();
  await expect.poll(() => point(page)).toEqual([0.5, 1]);
});

test('a table alone goes to the fit, and model text is opened with its table', async () => {
  const page = await visit('model');
  expect(await page.getByRole('img', { name: 'The fitted curve' }).count()).toBe(1);
  const rows = [0, 1, 2, 3, 4].map((t) => `${t};${String(2 + 8 / 2 ** t).replace('.', ',')}`);
  const table = Buffer.from(`\ufeffRun 7\r\n\r\nt;mass\r\n${rows.join('\r\n')}`, 'utf16le');
  await pick(page, { 'run.csv': table });
  await expect.poll(() => point(page)).toEqual([2, 8, expect.closeTo(Math.LN2, 3)]);

  const text = '# The median\r\nvar m\r\nminimize sum(i in 0..4: abs(m - mass[i]))';
  await pick(page, { 'median.txt': gzipSync(text), 'run.csv': table });
  await expect.poll(() => point(page)).toEqual([4]);
  expect(await editor(page)).toContain('The median');
  await pick(page, { 'run.xlsx': 'PK' });
  await page.getByText('Save its sheet as CSV').waitFor();
});

test('contours have named axes, and round-off is shown as 0', async () => {
  const page = await visit('valleys');
  await write(
    page,
    'Model',
    'var east start 3\nvar north start 1\nminimize east^2 + (north - 0.1 * east - 0.3)^2',
  );
  await expect.poll(() => count(page, 'Objective')).toBe(0);
  await settled(page);
  const contours = page.getByRole('img', { name: 'Contours' });
  expect(await contours.locator('[aria-label="x-axis label"]').textContent()).toContain('east');
  expect(await contours.locator('[aria-label="y-axis label"]').textContent()).toContain('north');
});

test('a link opens the model elsewhere, as text, and leaves drafts alone', async () => {
  const page = await visit('model', { permissions: ['clipboard-read', 'clipboard-write'] });
  await write(page, 'Model', '# <u>é</u>\nvar x\nminimize (x - 42)^2');
  const link = await copied(page, 'Share link');
  expect(await copied(page, 'Copy as JavaScript')).toContain('new Model(text)');

  const other = await visit(new URL(link).hash.slice(1));
  expect(await point(other)).toEqual([42]);
  expect(await editor(other)).toContain('<u>é</u>');
  expect(await other.locator('u').count()).toBe(0);
  await write(other, 'Model', 'var x[2000000]');
  await expect.poll(() => status(other)).toMatch(/^Not solved Line 1/);
  expect(await other.evaluate(() => localStorage.length)).toBe(0);

  await other.goto(link.slice(0, -9));
  await other.getByText('cut off or damaged').waitFor();
});

test('drafts and links of version 1 open', async () => {
  const page = await visit(storedLink.slice(1));
  expect(await point(page)).toEqual([2]);
  await page.evaluate((drafts) => Object.assign(localStorage, drafts), storedDrafts);
  await page.getByRole('link', { name: 'Your model' }).click();
  await expect.poll(() => point(page)).toEqual([3]);
  expect(await page.locator('#options .cm-content').textContent()).toContain('limit 77');
  await page.getByRole('link', { name: 'Docs' }).click();
  expect(await page.locator('#notice-text').inputValue()).toBe('npm run docs');
});
