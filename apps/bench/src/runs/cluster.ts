import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';

export const COMMAND = fileURLToPath(import.meta.resolve('@superbasic/cli/bin/superbasic.js'));

export const hasRedis = () => spawnSync('redis-server', ['--version']).status === 0;

/** Calls `use` with a Redis on a loopback port, and a new worker of so many threads that waits on it. */
export async function withCluster<Value>(
  cwd: string,
  jobs: number,
  use: (url: string) => Value,
): Promise<Value> {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const settings = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  const redis = spawn('redis-server', settings, { cwd });
  const started: ChildProcess[] = [redis];
  try {
    await printed(redis.stdout, 'Ready to accept');
    const worker = spawn(process.execPath, [COMMAND, 'worker', '--queue', url, `--jobs=${jobs}`]);
    started.unshift(worker);
    await printed(worker.stderr, 'serving');
    return use(url);
  } finally {
    for (const child of started) if (child.kill()) await once(child, 'exit');
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function printed(stream: Readable, words: string): Promise<void> {
  let text = '';
  return new Promise((resolve, reject) => {
    stream.on('end', () => reject(new Error(`A process ended before it was ready:\n${text}`)));
    stream.on('data', (more) => {
      text += more;
      if (text.includes(words)) resolve();
    });
  });
}
