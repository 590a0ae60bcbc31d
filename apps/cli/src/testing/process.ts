import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/** The built command: run `pnpm build` first. */
const COMMAND = fileURLToPath(new URL('../../bin/superbasic.js', import.meta.url));

export interface Circumstances {
  env?: Record<string, string>;
  /** Press Ctrl-C as soon as standard error shows this. */
  interruptAt?: string;
  command?: string;
  /** A stream whose reader has gone. */
  closed?: 'stdout' | 'stderr';
}

/** A scratch folder that holds `files`, in which to run the command as a real process. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const path = mkdtempSync(join(tmpdir(), 'superbasic-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content);

  /** A process that goes on by itself, and is killed at the end of the test. */
  function start(words: string[], circumstances: Circumstances = {}) {
    const { env, interruptAt, closed, command = COMMAND } = circumstances;
    const child = spawn(process.execPath, [command, ...words], {
      cwd: path,
      env: { ...process.env, ...env },
    });
    if (closed) child[closed].destroy();
    let [stdout, stderr] = ['', ''];
    child.stdout.on('data', (text) => {
      stdout += text;
    });
    child.stderr.on('data', (text) => {
      stderr += text;
      if (interruptAt && stderr.includes(interruptAt) && !child.killed) child.kill('SIGINT');
    });
    const ended = once(child, 'close').then(([code]) => ({ code, stdout, stderr }));
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await ended;
    });
    return { child, ended, stderr: () => stderr };
  }

  const run = (words: string[], circumstances?: Circumstances) => start(words, circumstances).ended;

  async function solve(words: string[], circumstances?: Circumstances) {
    const { stdout, ...rest } = await run(['solve', '--json', ...words], circumstances);
    return {
      ...rest,
      results: stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    };
  }

  return {
    path,
    start,
    run,
    solve,
    read: (name: string) => readFileSync(join(path, name), 'utf8'),
  };
}
