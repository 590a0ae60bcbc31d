import { type Kernels, plainWorkspace, simdWorkspace } from '@superbasic/sparse-la/internal';
import { bestTime, printTable } from '../measure.js';

/** A kernel on operands of order n at offsets a, b and c, and the flops that it takes. */
interface Case {
  readonly name: string;
  readonly flops: (n: number) => number;
  readonly run: (kernels: Kernels, n: number, a: number, b: number, c: number) => unknown;
}

const DEPTH = 48;

const cases: Case[] = [
  { name: 'dot', flops: (n) => 2 * n, run: (k, n, a, b) => k.dot(n, a, b) },
  { name: 'axpy', flops: (n) => 2 * n, run: (k, n, a, b) => k.axpy(n, 1e-9, a, b) },
  { name: 'scale', flops: (n) => n, run: (k, n, a, b) => k.scale(n, 0.5, a, b) },
  { name: 'rotate', flops: (n) => 6 * n, run: (k, n, a, b) => k.rotate(n, 0.6, 0.8, a, b) },
  { name: 'largest magnitude', flops: (n) => n, run: (k, n, a) => k.largestMagnitude(n, a) },
  {
    name: 'A x',
    flops: (n) => 2 * n * n,
    run: (k, n, a, b, c) => k.addProduct(n, n, 1, c, n, a, b),
  },
  {
    name: "A'x",
    flops: (n) => 2 * n * n,
    run: (k, n, a, b, c) => k.addTransposedProduct(n, n, 1, c, n, a, b),
  },
  {
    name: `C - A B, rank ${DEPTH}`,
    flops: (n) => 2 * n * n * DEPTH,
    run: (k, n, a, b, c) => k.subtractMatrixProduct(n, n, DEPTH, a, n, b, n, 1, c, n, false),
  },
];

function gigaflops({ flops, run }: Case, n: number, create: typeof simdWorkspace): number {
  const workspace = create(n * (n + 2 * DEPTH));
  if (!workspace) throw new Error('This engine has no WebAssembly SIMD.');
  const { data, kernels } = workspace;
  for (let i = 0; i < data.length; i++) data[i] = Math.sin(i);
  const repeats = Math.ceil(1e6 / flops(n));
  const seconds = bestTime(() => {
    for (let k = 0; k < repeats; k++) run(kernels, n, 0, n * DEPTH, 2 * n * DEPTH);
  }, 0.1);
  return (repeats * flops(n)) / seconds / 1e9;
}

printTable(
  'Dense kernels, in Gflop/s',
  ['Kernel', 'n', 'Plain', 'SIMD', 'Speed-up'],
  cases.flatMap((kernel) =>
    [10, 100, 500].map((n) => {
      const plain = gigaflops(kernel, n, plainWorkspace);
      const simd = gigaflops(kernel, n, simdWorkspace);
      return [kernel.name, n, plain, simd, simd / plain];
    }),
  ),
);
