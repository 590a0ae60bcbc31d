import type { Outline } from '../problem-file.js';
import type { Answer } from '../solving/answer.js';

/** One line of `--json`. A number that is not finite becomes null. */
export function jsonLine(
  file: string,
  answer: Answer,
  warnings: readonly string[],
  named?: Outline,
): string {
  const { status, message, objective, iterations, minorIterations, evaluations, seconds } = answer;
  const counts = { iterations, minorIterations, evaluations, seconds };
  const vectors = { x: Array.from(answer.x), multipliers: Array.from(answer.multipliers) };
  const names = { variableNames: named?.variableNames, rowNames: named?.rowNames };
  return JSON.stringify({
    file,
    status,
    message,
    objective,
    ...counts,
    warnings,
    ...vectors,
    ...names,
    starts: answer.starts,
    minima: answer.minima,
  });
}
