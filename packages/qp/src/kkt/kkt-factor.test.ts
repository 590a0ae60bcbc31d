import { fromTriplets } from '@superbasic/sparse-la';
import { expect, it } from 'vitest';
import { KktFactor } from './kkt-factor.js';
import { multiplyKkt } from './kkt-matrix.js';
import { listOf, uniform } from './testing/cases.js';

it('leaves blank rows out of a dear factor, whichever they are', () => {
  const size = 2500;
  const next = uniform(1);
  // A random pattern fills in heavily.
  const columns = listOf(6 * size, (k) => k % size);
  const rows = columns.map((j, k) =>
    k < size ? j : j + Math.floor(Math.abs(next()) * (size - j)),
  );
  const matrix = fromTriplets(size, size, { rows, columns, values: rows.map(() => 1) });
  const factor = new KktFactor(matrix);
  for (const isLive of [
    (j: number) => j % 2,
    (j: number) => j % 2 && j > 9,
    (j: number) => j % 3,
  ]) {
    const live = Float64Array.from(listOf(size, (j) => Number(isLive(j))));
    for (let j = 0; j < size; j++) {
      for (let k = matrix.columnStart[j]; k < matrix.columnStart[j + 1]; k++) {
        const i = matrix.rowIndex[k];
        matrix.values[k] = i === j ? 50 : next() * live[i] * live[j];
      }
    }
    expect(factor.factorize(live, 0)).toBe(true);
    expect(factor.ldl.predictedFlops).toBeLessThan(factor.whole.predictedFlops / 2);

    const wanted = Float64Array.from(listOf(size, next));
    const solution = new Float64Array(size);
    multiplyKkt(matrix, wanted, solution);
    factor.ldl.solve(solution);
    expect(Math.max(...solution.map((value, j) => Math.abs(value - wanted[j])))).toBeLessThan(
      1e-12,
    );
  }
});
