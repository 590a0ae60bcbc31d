import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { useBrowser } from './browser.js';
import { count, point, settled, status, write } from './page.js';

const visit = useBrowser();

test('dragging the start leads to another valley, and so do the arrow keys', async () => {
  const page = await visit('valleys');
  const contours = page.getByRole('img', { name: 'Contours' }).locator('[aria-label=contour] path');
  expect(await contours.count()).toBeGreaterThan(10);

  const start = page.getByRole('button', { name: /^Start at/ });
  const field = await page.locator('.field').boundingBox();
  if (!field) throw new Error('The plane is not shown');
  await start.hover();
  await page.mouse.down();
  await page.mouse.move(field.x + 0.2 * field.width, field.y + 0.25 * field.height, { steps: 4 });
  await page.mouse.up();
  // Two of the known minima of Himmelblau's function.
  await expect.poll(() => point(page)).toEqual([-2.805, 3.131]);
  for (let k = 0; k < 26; k++) await start.press('ArrowRight');
  for (let k = 0; k < 18; k++) await start.press('ArrowDown');
  await expect.poll(() => point(page)).toEqual([3.584, -1.848]);
});

test('a multistart marks and lists the minima, and shows the solve of the best', async () => {
  const page = await visit('valleys');
  await page.getByRole('button', { name: 'Multistart' }).click();
  const table = page.getByRole('table', { name: 'Local optima' });
  await table.waitFor();
  await settled(page);
  // The fence and the pond leave two of the function's four zeros.
  const [best, second] = await table.locator('tbody tr').allInnerTexts();
  expect([best, second].join()).toMatch(/-2\.805\d*\s+3\.131/);
  expect([best, second].join()).toMatch(/3\.584\d*\s+-1\.848/);
  expect(await count(page, 'Objective')).toBeCloseTo(0, 8);
  const rows = await table.locator('tbody tr').count();
  expect(await page.locator('.optima circle').count()).toBe(rows);
});

test('a slider rewrites the model, and the chain is solved again warm', async () => {
  const page = await visit('chain');
  const cold = { steps: await count(page, 'QP steps'), energy: await count(page, 'Objective') };
  await page.getByRole('slider', { name: 'length' }).press('ArrowRight');
  await page.getByText('Time, warm').waitFor();
  await settled(page);
  expect(await status(page)).toMatch(/^Optimal/);
  expect(await count(page, 'Objective')).toBeLessThan(cold.energy);
  expect(await count(page, 'QP steps')).toBeLessThan(cold.steps);
  expect(await page.getByRole('textbox', { name: 'Model' }).innerText()).toContain('length = 1.61');
  expect(await page.getByRole('img', { name: 'A chain of 200 links' }).count()).toBe(1);
});

test('the portfolio spends its budget, earns its target and shows its frontier', async () => {
  const page = await visit('portfolio');
  const shares = await point(page);
  const total = (weights: number[]) => shares.reduce((sum, w, k) => sum + w * weights[k], 0);
  expect(total([1, 1, 1, 1, 1, 1])).toBeCloseTo(1, 2);
  expect(total([2, 3.5, 4, 6.5, 8, 11])).toBeCloseTo(6.5, 1);
  expect(await page.getByRole('img', { name: 'The efficient frontier' }).count()).toBe(1);
});

test('the infeasible problem names its culprit, until a slider mends it', async () => {
  const page = await visit('infeasible');
  expect(await status(page)).toMatch(/^Infeasible/);
  // The largest parcel is 7.3 by 3.65 by 3.2, which is 24.736 short of 110.
  expect(await page.locator('.diagnosis .missed').innerText()).toMatch(/volume.*by 24\.74/s);
  await page.getByRole('slider', { name: 'litres' }).press('Home');
  await expect.poll(() => status(page)).toMatch(/^Optimal/);
  await expect.poll(() => page.locator('.diagnosis .missed').count()).toBe(0);
});

test("NAG's example prints its answer and its log, and obeys its options", async () => {
  const page = await visit('nag');
  expect(await page.locator('.output').innerText()).toMatch(/0\.12 +-0\.40 +679\.95 +1026\.07/);
  const downloading = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Download' }).click();
  const saved = await readFile(await (await downloading).path(), 'utf8');
  expect(saved).toContain('optimality conditions satisfied');
  expect(saved).toBe(await page.locator('#print pre').textContent());

  await write(page, 'Options', 'Begin\nMajor iterations limit 2\nEnd');
  await expect.poll(() => status(page)).toMatch(/^IFAIL/);
  expect(await count(page, 'Iterations')).toBe(2);
});

test('every view fits a phone, in dark mode', async () => {
  const width = 360;
  const page = await visit('valleys', { viewport: { width, height: 740 }, colorScheme: 'dark' });
  const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(Math.max(...(background.match(/\d+/g) ?? []).map(Number))).toBeLessThan(40);
  for (const link of await page.getByRole('navigation').getByRole('link').all()) {
    await link.click();
    await expect.poll(() => link.getAttribute('aria-current')).toBe('page');
    await settled(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  }
});

test('Tab reaches every control, and the arrow keys turn the tabs', async () => {
  const page = await visit('valleys');
  const names: string[] = [];
  while (names.at(-1) !== 'Variables' && names.length < 40) {
    await page.keyboard.press('Tab');
    names.push(
      await page.locator(':focus').evaluate((one) => one.ariaLabel ?? one.textContent ?? ''),
    );
  }
  expect(names.join('|')).toMatch(
    /Your file\|Model\|Reset\|Multistart\|Solve\|Model\|radius\|pond\|Share link\|Copy as JavaScript\|Start at/,
  );
  await page.keyboard.press('ArrowLeft');
  expect(await page.locator('#print pre').isVisible()).toBe(true);
});
