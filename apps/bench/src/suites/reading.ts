import { readMps, readNl } from '@superbasic/formats';
import { chainNl, chainQps } from '../files/chain.js';
import { bestTime, type Cell, printTable } from '../measure.js';

const SIZES = [20_000, 200_000];
const FORMATS = [
  { name: 'QPS', write: chainQps, read: readMps },
  { name: '.nl', write: chainNl, read: readNl },
];

function liveBytes(): number {
  // The second collection waits for the first to free its typed arrays.
  gc?.();
  gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The memory that the result of `read` holds on to. */
function memoryOf(read: () => unknown): number {
  const held = [read()];
  const withResult = liveBytes();
  held.pop();
  return withResult - liveBytes();
}

const rows = FORMATS.flatMap(({ name, write, read }): Cell[][] => {
  const runs = SIZES.map((n) => {
    const bytes = new TextEncoder().encode(write(n));
    // Samples of equal length: the best of many short ones would dodge collections and other noise.
    const repeats = Math.max(...SIZES) / n;
    const sample = () => {
      for (let k = 0; k < repeats; k++) read(bytes);
    };
    const seconds = bestTime(sample, 5) / repeats;
    return { n, size: bytes.length / 1e6, seconds, memory: memoryOf(() => read(bytes)) / 1e6 };
  });
  const [small, large] = runs;
  return [
    ...runs.map(({ n, size, seconds, memory }) => [name, n, size, seconds, memory]),
    [
      name,
      'ratio',
      large.size / small.size,
      large.seconds / small.seconds,
      large.memory / small.memory,
    ],
  ];
});

printTable(
  'Reading files',
  ['Format', 'Variables', 'File (MB)', 'Seconds', 'Memory held (MB)'],
  rows,
);
