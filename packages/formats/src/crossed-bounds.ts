import type { NlFile } from './nl/read-nl.js';

type Outline = NlFile['outline'];
type Names = Pick<Outline, 'variableNames' | 'rowNames'>;

export function variableName({ variableNames }: Names, index: number): string {
  return variableNames?.[index] ?? `x[${index}]`;
}

export function rowName({ rowNames }: Names, index: number): string {
  return rowNames?.[index] ?? `row ${index}`;
}

/**
 * A sentence on the first bounds that no value meets, if any. To the solvers these are misuse. In a
 * file they are a model that has no solution.
 */
export function crossedBounds(outline: Outline): string | undefined {
  const sides = [
    [outline.lower, outline.upper, variableName],
    [outline.rowLower, outline.rowUpper, rowName],
  ] as const;
  for (const [lower, upper, nameOf] of sides) {
    for (let i = 0; i < lower.length; i++) {
      if (lower[i] <= upper[i] && lower[i] < Infinity && upper[i] > -Infinity) continue;
      return `No value of ${nameOf(outline, i)} lies between its lower bound ${lower[i]} and its upper bound ${upper[i]}.`;
    }
  }
  return undefined;
}
