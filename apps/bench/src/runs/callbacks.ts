import { bestTime } from '../measure.js';
import { discs, valley } from '../problems/callbacks.js';

export type CallbacksReport =
  { error: string } | { seconds: number; timedOut: boolean; objective: number; violation: number };

const TIME_LIMIT = 60;
const [solver, name, size] = process.argv.slice(2);
const { solveCallbacks } = await (solver === 'nlopt'
  ? import('./nlopt-solver.js')
  : import('./superbasic-solver.js'));
const problem = (name === 'valley' ? valley : discs)(Number(size));

/** The point is judged here, whatever the solver said of it. */
function measure(): CallbacksReport {
  let x: Float64Array = new Float64Array();
  const seconds = bestTime(() => {
    x = solveCallbacks(problem, TIME_LIMIT);
  }, 1.5);
  const scratch = new Float64Array(x.length);
  return {
    seconds,
    timedOut: seconds >= TIME_LIMIT,
    objective: problem.objective(x, scratch),
    violation: Math.max(0, ...problem.rows.map((row) => row.value(x, scratch))),
  };
}

try {
  console.log(JSON.stringify(measure()));
} catch (error) {
  console.log(JSON.stringify({ error: String(error) }));
}
