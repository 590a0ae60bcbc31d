import { expect, test } from 'vitest';
import { Thinned } from './recorder.js';

test.each([1, 400, 401, 402, 100_000])('%i items thin to an even few with both ends', (count) => {
  const record = new Thinned<number>();
  for (let k = 0; k < count; k++) record.add(k);
  const { items } = record;
  expect([items[0], items.at(-1)]).toEqual([0, count - 1]);
  expect(items.length).toBeLessThanOrEqual(401);
  expect(items.length).toBeGreaterThanOrEqual(Math.min(count, 200));
  expect(items.slice(0, -1)).toEqual(items.slice(0, -1).map((_, k) => k && k * items[1]));
});
