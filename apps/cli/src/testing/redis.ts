import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { onTestFinished } from 'vitest';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

/** A server on a loopback port that takes connections, and never answers. */
export async function silentServer() {
  const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { server, port: (server.address() as AddressInfo).port };
}

/** A loopback port that was opened and closed again. */
export async function freePort(): Promise<number> {
  const { server, port } = await silentServer();
  await once(server.close(), 'close');
  return port;
}

/** A real Redis for one test. It saves nothing, so a restart loses all that it held. */
export async function startRedis(password?: string) {
  const port = await freePort();
  const settings = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
  const guard = password === undefined ? [] : ['--requirepass', password];
  let server: ChildProcess;

  async function start(): Promise<void> {
    const file = ['--dbfilename', `superbasic-${port}.rdb`];
    server = spawn('redis-server', [...settings, ...file, ...guard], { cwd: tmpdir() });
    await new Promise((resolve, reject) => {
      server.stdout?.on('data', (text) => /Ready to accept/.test(text) && resolve(undefined));
      server.on('exit', () => reject(new Error('redis-server did not start')));
    });
  }

  async function kill(): Promise<void> {
    if (server.kill('SIGKILL')) await once(server, 'exit');
  }

  function ask(...words: string[]): string {
    const env = { ...process.env, REDISCLI_AUTH: password };
    const target = ['-h', '127.0.0.1', '-p', String(port)];
    return execFileSync('redis-cli', [...target, ...words], { encoding: 'utf8', env }).trim();
  }

  onTestFinished(kill);
  await start();
  return { port, url: `redis://127.0.0.1:${port}`, start, kill, ask };
}
