import { fromRows } from '@superbasic/sparse-la';
import { expect, test } from 'vitest';
import { equilibrate } from './equilibrate.js';

test('powers of two undo a bad scaling, and leave empty lines alone', () => {
  const rows = [1e-6, 0, 3, 1e7].map((left) => [1e3, 1e-2, 0, 7].map((right) => left * right));
  const { rowScale, columnScale } = equilibrate(fromRows(rows), 0.9);
  expect([rowScale[1], columnScale[2]]).toEqual([1, 1]);
  for (const scale of [...rowScale, ...columnScale])
    expect(Math.log2(scale) % 1).toBeCloseTo(0, 12);
  const entries = rows.flatMap((row, i) => row.map((a, j) => rowScale[i] * a * columnScale[j]));
  for (const entry of entries.filter(Boolean)) expect(Math.abs(Math.log2(entry))).toBeLessThan(1.5);
});
