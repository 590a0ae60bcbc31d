import { expect, test } from 'vitest';
import { failure, type Outcome } from '../outcome.js';
import { Region } from './region.js';
import { Tally } from './tally.js';

type Ending = [status: Outcome['status'], objective: number, violation?: number];

function bestOf(...endings: Ending[]) {
  const [first, ...others] = endings.map(([status, objective, violation = 0], k) => ({
    ...failure('error', ''),
    ...{ status, objective, violation, x: [k] },
  }));
  const region = new Region({ start: [0] }, undefined, Infinity);
  const tally = new Tally(first, region, { sense: 1, feasibilityTolerance: 1e-6 }, endings.length);
  for (const other of others) tally.add(other);
  return tally.finish();
}

test.each<[string, number, Ending, Ending]>([
  ['an optimum beats a lower point that is not verified', 1, ['stalled', 1], ['optimal', 2]],
  ['of equal optima the first is kept', 0, ['optimal', 1], ['optimal', 1]],
  ['a feasible point refutes infeasible', 1, ['infeasible', 0, 1], ['time-limit', 5]],
  ['a later dead end makes no verdict', 0, ['iteration-limit', 0, 9], ['infeasible', 0, 1]],
  ['much less violation withdraws a verdict', 1, ['infeasible', 0, 1], ['stalled', 0, 0.01]],
  ['a ray beats a feasible point, wherever it begins', 1, ['stalled', 1], ['unbounded', 2]],
])('%s', (_, winner, first, second) => {
  expect(bestOf(first, second).x).toEqual([winner]);
});

test('a better point that is not verified is told', () => {
  expect(bestOf(['stalled', 1], ['optimal', 2]).message).toContain('not verified: 1 (stalled)');
});
