import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs a script of this folder in a new process, and returns the JSON that it prints. */
export function inNewProcess<Report>(script: string, ...args: (string | number)[]): Report {
  const path = fileURLToPath(new URL(`${script}.js`, import.meta.url));
  const run = spawnSync(process.execPath, [path, ...args.map(String)], { encoding: 'utf8' });
  if (run.status !== 0) throw new Error(`${script} ${args.join(' ')} failed:\n${run.stderr}`);
  return JSON.parse(run.stdout);
}

export function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}
