import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { folderWith } from './process.js';

/** A convex QP, and so warm-started: the point of a simplex that is nearest to (a, 1, ..., 1). */
export const NEAREST_MIX = `
param a = 0
var x[i in 0..19] >= 0
minimize (x[0] - a)^2 + sum(i in 1..19: (x[i] - 1)^2)
sum(x) == 1
`;

/** Its optimum, for a from 1 to 2, where no bound is active. */
export const nearestMix = (a: number) => (a + 18) ** 2 / 20;

/** Two wells, of which the start is in the right one, and `tilt` decides the deeper. */
export const WELLS = `
param tilt = 0
var x >= -2, <= 2, start 0.9
minimize (x^2 - 1)^2 + tilt * x
`;

export function casesOf(name: string, count: number, least: number, most: number): string {
  const values = Array.from({ length: count }, (_, k) => least + ((most - least) * k) / count);
  return [name, ...values, ''].join('\n');
}

export const SWEEP = ['sweep', 'm.model', '--cases', 'cases.csv', '--out', 'out.csv'];

/** Waits for something that another process is to do. */
export const until = (holds: () => unknown) =>
  expect.poll(holds, { interval: 5, timeout: 60_000 }).toBeTruthy();

/** A folder in which `SWEEP` runs. */
export function sweepFolder(model: string, cases: string | Uint8Array, others = {}) {
  const folder = folderWith({ 'm.model': model, 'cases.csv': cases, ...others });
  const out = join(folder.path, 'out.csv');
  return {
    ...folder,
    journal: `${out}.journal`,
    /** The rows of results that have been written in full. */
    written: () => (existsSync(out) ? readFileSync(out, 'utf8').split('\n').length - 2 : 0),
    /** The results of a whole run that succeeds. */
    async tableFrom(...flags: string[]) {
      expect(await folder.run([...SWEEP, ...flags])).toMatchObject({ code: 0 });
      return folder.read('out.csv');
    },
  };
}

/** For tables with no quoted cell. */
export const rowsIn = (table: string) =>
  table
    .split('\n')
    .slice(1, -1)
    .map((line) => line.split(','));
