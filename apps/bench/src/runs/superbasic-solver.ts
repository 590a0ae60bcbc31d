import { type Evaluation, solve } from '@superbasic/sqp';
import type { CallbackProblem } from '../problems/callbacks.js';

export function solveCallbacks({ start, objective, rows }: CallbackProblem, timeLimit: number) {
  const partials = new Float64Array(start.length);
  const jacobian = {
    rows: rows.flatMap(({ columns }, i) => columns.map(() => i)),
    columns: rows.flatMap(({ columns }) => columns),
  };
  function evaluate(x: Float64Array, out: Evaluation): void {
    out.objective = objective(x, out.gradient);
    for (let i = 0, entry = 0; i < rows.length; i++) {
      out.constraints[i] = rows[i].value(x, partials);
      for (let k = 0; k < rows[i].columns.length; k++) out.jacobian[entry++] = partials[k];
    }
  }
  return solve({ start, rowUpper: rows.map(() => 0), jacobian, evaluate }, { timeLimit }).x;
}
