import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from './blocks.js';

test.each(['docs/tools/preview.config.mjs', 'apps/demo/vite.config.ts'])(
  'the server of %s listens on loopback',
  async (file) => {
    const server = await preview({ configFile: join(ROOT, file), preview: { port: 0 } });
    onTestFinished(() => server.close());
    expect(['127.0.0.1', '::1']).toContain((server.httpServer.address() as AddressInfo).address);
  },
);
