import type { Problem, Result } from '@superbasic/sqp';
import { evaluatorOf } from './evaluator.js';

const NEGLIGIBLE = 1e-12;

/** The scale keeps a value that is merely in small units from being taken for round-off. */
const cleaned = (value: number, scale: number) =>
  Math.abs(value) < NEGLIGIBLE * Math.min(1, scale) ? 0 : value;

const largest = (values: Float64Array) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);

/** The result for display, with 0 for what is round-off beside the problem's own sizes. */
export function withoutRoundOff(result: Result, problem: Problem): Result {
  const { x, rows, objective, multipliers, boundMultipliers } = result;
  const start = Float64Array.from(problem.start);
  const first = evaluatorOf(problem)(start);
  const size = Math.max(largest(x), largest(start));
  const objectiveSize = Math.abs(first.objective) || 0;
  const slope = Math.max(largest(multipliers), largest(boundMultipliers), objectiveSize);
  return {
    ...result,
    objective: cleaned(objective, objectiveSize),
    x: x.map((value, j) => cleaned(value, Math.abs(start[j]) || size)),
    rows: rows.map((value, i) => cleaned(value, Math.abs(first.constraints[i]) || size)),
    multipliers: multipliers.map((value) => cleaned(value, slope)),
    boundMultipliers: boundMultipliers.map((value) => cleaned(value, slope)),
  };
}
