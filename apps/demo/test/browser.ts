import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { type PreviewServer, preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

import { settled } from './page.js';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium(): string {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const found = CHROMIUM_PATH || candidates.find(existsSync);
  if (!found) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM_PATH.');
  return found;
}

/** Serves the built app from a subfolder, as the docs site does. Returns a way to visit a scene. */
export function useBrowser() {
  let server: PreviewServer;
  let browser: Browser;
  beforeAll(async () => {
    const root = fileURLToPath(new URL('..', import.meta.url));
    server = await preview({ root, base: '/playground/', preview: { host: '127.0.0.1', port: 0 } });
    browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  return async (scene: string, options: BrowserContextOptions = {}): Promise<Page> => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    page.setDefaultTimeout(120_000);
    onTestFinished(async () => {
      await page.close();
      expect(errors).toEqual([]);
    });
    await page.goto(`${server.resolvedUrls?.local[0]}#${scene}`);
    await settled(page);
    return page;
  };
}
