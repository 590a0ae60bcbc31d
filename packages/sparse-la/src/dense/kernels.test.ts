import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterEach, describe, expect, it, vi } from 'vitest';
import type { Kernels } from './kernels.js';
import { PlainKernels } from './plain-kernels.js';
import { largestDifference, signedUniform } from './testing/numbers.js';
import { createWorkspace, plainWorkspace, simdWorkspace, type Workspace } from './workspace.js';

/** Runs a kernel both ways on the same numbers, and compares its result and the whole array. */
function expectTwinsAgree(length: number, run: (kernels: Kernels) => unknown): void {
  const twins = [plainWorkspace(length), simdWorkspace(length) as Workspace];
  const [plain, simd] = twins.map(({ data, kernels }) => {
    data.set(data.map(signedUniform(length)));
    return Number(run(kernels) ?? 0);
  });
  expect(simd).toBeCloseTo(plain, 11);
  expect(largestDifference(twins[0].data, twins[1].data)).toBeLessThan(1e-12);
}

describe('the SIMD kernels agree with their twins', () => {
  it.each([0, 1, 2, 3, 4, 7, 8, 9, 31, 500])('on vectors of %i', (n) => {
    const length = 2 * n + 5;
    expectTwinsAgree(length, (kernels) => kernels.dot(n, 1, n + 2));
    expectTwinsAgree(length, (kernels) => kernels.axpy(n, 0.3, 1, n + 2));
    expectTwinsAgree(length, (kernels) => kernels.scale(n, 0.3, 2, 1));
    expectTwinsAgree(length, (kernels) => kernels.rotate(n, 0.6, -0.8, 1, n + 2));
    expectTwinsAgree(length, (kernels) => kernels.largestMagnitude(n, 1));
  });

  it.each([
    [0, 3, 2],
    [1, 1, 1],
    [4, 4, 0],
    [7, 5, 3],
    [6, 9, 4],
    [261, 130, 105],
    [518, 515, 5],
  ])('on matrices of %i by %i by %i', (m, n, k) => {
    const stride = Math.max(m, n, k) + 1;
    const [a, b, c, length] = [0, 1, 2, 3].map((i) => 1 + i * stride * stride);
    expectTwinsAgree(length, (kernels) => kernels.addProduct(m, n, 0.3, a, stride, b, c));
    expectTwinsAgree(length, (kernels) => kernels.addTransposedProduct(m, n, 0.3, a, stride, b, c));
    expectTwinsAgree(length, (kernels) =>
      kernels.subtractMatrixProduct(m, n, k, a, stride, b, 1, stride, c, stride, false),
    );
    expectTwinsAgree(length, (kernels) =>
      kernels.subtractMatrixProduct(m, n, k, a, stride, b, stride, 1, c, stride, true),
    );
  });
});

describe('a workspace', () => {
  afterEach(() => vi.unstubAllGlobals());

  it('uses SIMD only when it is large', () => {
    expect(createWorkspace(100).kernels).toBeInstanceOf(PlainKernels);
    expect(createWorkspace(100_000).kernels).not.toBeInstanceOf(PlainKernels);
  });

  it('falls back on the twins without WebAssembly', async () => {
    vi.stubGlobal('WebAssembly', undefined);
    vi.resetModules();
    const { data, kernels } = (await import('./workspace.js')).createWorkspace(100_000);
    data.fill(2);
    expect(kernels.dot(50_000, 0, 50_000)).toBe(200_000);
  });

  it('can be made thousands of times', () => {
    let simd = 0;
    for (let i = 0; i < 3000; i++) if (simdWorkspace(5000)) simd++;
    expect(simd).toBe(3000);
  });
});

it('embeds the module that the AssemblyScript compiles to', () => {
  const script = fileURLToPath(new URL('../../scripts/build-kernels.mjs', import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [script, '--check'], { encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
