import { expect, test } from 'vitest';
import type { Settings } from '../settings.js';
import { answerWithoutSolve } from '../solving/answer.js';
import { resultCode } from './sol.js';

test.each([
  ['iteration-limit', 0, 400],
  ['iteration-limit', 0.1, 470],
  ['time-limit', Number.NaN, 472],
  ['stalled', 0, 102],
  ['stalled', 0.1, 501],
  ['stationary', 0, 101],
])('%s with a violation of %d has the code %d', (status, violation, code) => {
  const answer = { ...answerWithoutSolve(status, ''), objective: 1, violation };
  expect(resultCode(answer, { solver: {} } as Settings)).toBe(code);
});
