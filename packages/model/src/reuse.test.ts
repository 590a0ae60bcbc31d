import { solve } from '@superbasic/sqp';
import { expect, it } from 'vitest';
import { Model } from './index.js';

/** Large enough for KKT factors, whose orderings a model keeps. */
const chain = (n: number) =>
  new Model(`var x[${n + 1}];
    minimize sum(i in 1..${n}: (x[i] - x[i - 1])^2 + exp(x[i]) - 2 * x[i]);
    x[0] = 1; sum(i in 0..${n}: x[i]^2) <= ${n / 4}`);

it('gives the same result to the bit, whatever is solved before, inside or after it', async () => {
  const model = chain(150);
  const expected = await chain(150).solveAsync();
  const first = model.solve();
  chain(170).solve();
  const problem = model.problem();
  const nested = solve({
    ...problem,
    evaluate(...call) {
      chain(3).solve();
      problem.evaluate?.(...call);
    },
  });
  expect(expected.status).toBe('optimal');
  for (const { x, multipliers, warmStart } of [first, nested, model.solve()]) {
    expect([x, multipliers]).toEqual([expected.x, expected.multipliers]);
    expect(warmStart.x).toEqual(expected.warmStart.x);
  }
});
