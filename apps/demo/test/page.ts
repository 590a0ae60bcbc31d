import type { Page } from 'playwright-core';

/** Waits until the solve is over and its figures are drawn. */
export async function settled(page: Page): Promise<void> {
  await page.waitForSelector('body:has(#status[aria-busy=false]):not(:has([aria-busy=true]))');
}

export const status = (page: Page) => page.locator('#status').innerText();

/** A figure of the summary, or NaN while there is none. */
export async function count(page: Page, name: string): Promise<number> {
  const [text] = await page.locator(`#counts dt:text-is("${name}") + dd`).allInnerTexts();
  return Number(text?.replaceAll(',', ''));
}

/** The cells of the rows that the table of variables shows. */
export const variables = (page: Page) =>
  page
    .locator('#variables tbody tr')
    .evaluateAll((rows) => rows.map((row) => Array.from(row.children, (cell) => cell.textContent)));

/** The values of the variables, to three decimals. */
export const point = async (page: Page) =>
  (await variables(page)).map(([, value]) => Number(Number(value).toFixed(3)));

/** Replaces all that is in an editor. */
export async function write(
  page: Page,
  editor: 'Model' | 'Data' | 'Options',
  text: string,
): Promise<void> {
  await page.getByRole('tab', { name: editor }).click();
  await page.getByRole('textbox', { name: editor }).focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

export async function pick(page: Page, files: Record<string, string | Buffer>): Promise<void> {
  await page.locator('#picker').setInputFiles(
    Object.entries(files).map(([name, contents]) => ({
      name,
      mimeType: 'application/octet-stream',
      buffer: Buffer.from(contents),
    })),
  );
}
