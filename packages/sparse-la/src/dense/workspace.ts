import { reals } from '../pool.js';
import type { Kernels } from './kernels.js';
import { PlainKernels } from './plain-kernels.js';
import { simdBinary } from './simd-binary.js';

/**
 * An array of zeros, and the kernels that work on it. Each workspace has a memory of its own, which
 * the garbage collector frees, so solves cannot disturb one another. It never grows, because growth
 * detaches a buffer and that slows all typed arrays in the process: make a larger one and copy.
 */
export interface Workspace {
  readonly data: Float64Array;
  readonly kernels: Kernels;
}

/** Below this length the kernels do not repay the making of a WebAssembly memory. */
const SHORTEST_FOR_SIMD = 4096;
const DOUBLES_PER_PAGE = 8192;
/** What assembly/matrix-product.ts takes for itself at the end of the memory. */
const SCRATCH_PAGES = 10;

/** Compiled at the first need; null where WebAssembly or its SIMD is missing or forbidden. */
let compiled: WebAssembly.Module | null | undefined;

/** A workspace of `length` numbers, with whichever kernels suit that length. */
export function createWorkspace(length: number): Workspace {
  return (length >= SHORTEST_FOR_SIMD && simdWorkspace(length)) || plainWorkspace(length);
}

export function plainWorkspace(length: number): Workspace {
  const data = reals(length);
  return { data, kernels: new PlainKernels(data) };
}

/** A workspace in WebAssembly memory, or undefined if the engine will not give one. */
export function simdWorkspace(length: number): Workspace | undefined {
  if (compiled === undefined) compiled = compile();
  if (compiled === null) return undefined;
  const pages = Math.ceil(length / DOUBLES_PER_PAGE) + SCRATCH_PAGES;
  try {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return {
      data: new Float64Array(memory.buffer, 0, length),
      // The copy is an ordinary object, whose properties are quicker to reach.
      kernels: { ...exports } as unknown as Kernels,
    };
  } catch {
    // Past 4 GB, or out of address space.
    return undefined;
  }
}

function compile(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(simdBinary), (byte) => byte.charCodeAt(0)));
  } catch {
    return null;
  }
}
