import { expect, it } from 'vitest';
import { solve } from './index.js';

it.each([false, true])(
  'every array that a caller sees has its own buffer (Hessian %s)',
  (exact) => {
    const seen = new Set<Float64Array | Uint8Array>();
    const see = (...values: unknown[]) => {
      for (const value of values) if (ArrayBuffer.isView(value)) seen.add(value as Float64Array);
    };
    const hessian = {
      rows: [0, 1],
      columns: [0, 1],
      evaluate(x, _, weights, values) {
        see(x, weights, values);
        values.fill(2 * weights[0]);
      },
    };
    const result = solve(
      {
        start: [0.5, 0],
        cost: [3, 4],
        rowUpper: [1],
        hessian: exact ? hessian : undefined,
        evaluate(x, out) {
          see(x, ...Object.values(out));
          out.constraints[0] = x[0] ** 2 + x[1] ** 2;
        },
      },
      { onIteration: ({ x }) => see(x) },
    );
    see(...Object.values(result));
    expect(result.objective).toBeCloseTo(-5, 5);
    expect([...seen].filter((array) => array.buffer.byteLength !== array.byteLength)).toEqual([]);
  },
);
