import type { Outline } from '../problem-file.js';
import { type Answer, answerWithoutSolve, rowName, variableName } from './answer.js';

/** To the solvers crossed bounds are misuse. In a file they are a model that has no solution. */
export function crossedBounds(outline: Outline): Answer | undefined {
  const sides = [
    [outline.lower, outline.upper, variableName],
    [outline.rowLower, outline.rowUpper, rowName],
  ] as const;
  for (const [lower, upper, nameOf] of sides) {
    for (let i = 0; i < lower.length; i++) {
      if (lower[i] <= upper[i] && lower[i] < Infinity && upper[i] > -Infinity) continue;
      const message = `No value of ${nameOf(outline, i)} lies between its lower bound ${lower[i]} and its upper bound ${upper[i]}.`;
      return answerWithoutSolve('infeasible', message);
    }
  }
  return undefined;
}
