import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Cell, printTable } from '../measure.js';
import { COMMAND, hasRedis, withCluster } from '../runs/cluster.js';
import { median } from '../runs/new-process.js';

const ROUNDS = 3;
const TIMED_CASES = 2000;
const PEAK_MEMORY = new URL('../runs/peak-memory.js', import.meta.url).href;

/** Fits three unknowns to 2,000 points. The time goes into a few loops, which are soon compiled. */
const DECAY = `
param a = 1; param b = 1
var size, start 1; var rate, start 1; var offset
minimize sum(i in 0..1999: (size * exp(-rate * i / 400) + offset - a / (1 + b * i / 400))^2)
`;

/** Steers a Van der Pol oscillator to rest: 302 variables, 202 rows, and much more code to compile. */
const OSCILLATOR = `
param a = 1; param b = 1
let h = 0.05
var x[i in 0..100]; var v[i in 0..100]; var u[i in 0..99] >= -0.75, <= 1
minimize h * sum(i in 0..99: x[i + 1]^2 + v[i + 1]^2 + u[i]^2)
x[0] == a / 2; v[0] == 0
position[i in 0..99]: x[i + 1] == x[i] + h * v[i]
speed[i in 0..99]: v[i + 1] == v[i] + h * (b * (1 - x[i]^2) * v[i] - x[i] + u[i])
`;

/** So small that the table, and not the solver, decides the memory. */
const TANK = `
param a = 1; param b = 1
var radius >= 0.1, start 1; var height >= 0.1, <= 3, start 1
minimize b * radius^2 + 2 * radius * height
pi * radius^2 * height >= 10 * a
`;

const folder = mkdtempSync(join(tmpdir(), 'superbasic-'));

/** One whole run of the command, from the start of its process. It throws unless all is optimal. */
function sweep(model: string, count: number, ...place: string[]) {
  const rows = Array.from({ length: count }, (_, k) => [
    `case ${k}`,
    1 + k / count,
    1 + (k % 10) / 20,
  ]);
  writeFileSync(join(folder, 'cases.csv'), ['name,a,b', ...rows].join('\n'));
  writeFileSync(join(folder, 'm.model'), model);
  const words = ['sweep', 'm.model', '--cases', 'cases.csv', '--out', 'out.csv', ...place];
  const began = performance.now();
  const output = execFileSync(process.execPath, ['--import', PEAK_MEMORY, COMMAND, ...words], {
    cwd: folder,
    encoding: 'utf8',
  });
  const seconds = (performance.now() - began) / 1000;
  const megabytes = Number(output.trim().split('\n').at(-1));
  return { seconds, megabytes, table: readFileSync(join(folder, 'out.csv'), 'utf8') };
}

async function printSpeed(name: string, model: string): Promise<void> {
  const timed = (...place: string[]) => sweep(model, TIMED_CASES, ...place);
  const [one, two, queue]: ReturnType<typeof sweep>[][] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    one.push(timed('--jobs', '1'));
    two.push(timed('--jobs', '2'));
    if (hasRedis()) queue.push(await withCluster(folder, 2, (url) => timed('--queue', url)));
  }
  if ([...one, ...two, ...queue].some(({ table }) => table !== one[0].table))
    throw new Error('The tables differ.');
  const [alone, pooled, queued] = [one, two, queue].map((runs) =>
    median(runs.map((run) => run.seconds)),
  );
  printTable(
    `A sweep of ${TIMED_CASES} ${name}`,
    ['Place', 'Seconds', 'Speed-up', 'Time over the pool'],
    [
      ['One thread', alone, 1, ''],
      ['Two threads', pooled, alone / pooled, 1],
      queued
        ? ['A queue, two threads', queued, alone / queued, queued / pooled]
        : ['A queue', 'needs redis-server', '', ''],
    ],
  );
}

function printMemory(): void {
  const rows = ['1', '2'].map((jobs): Cell[] => {
    const [few, many] = [10_000, 100_000].map(
      (count) => sweep(TANK, count, '--jobs', jobs).megabytes,
    );
    return [jobs, few, many, many / few];
  });
  printTable(
    'Peak memory of a sweep (MB)',
    ['Threads', '10,000 cases', '100,000 cases', 'Ratio'],
    rows,
  );
}

try {
  await printSpeed('fits', DECAY);
  await printSpeed('control problems', OSCILLATOR);
  printMemory();
} finally {
  rmSync(folder, { recursive: true });
}
