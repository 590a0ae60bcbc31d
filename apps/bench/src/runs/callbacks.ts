import { bestTime } from '../measure.js';
import { discs, valley } from '../problems/callbacks.js';

const TIME_LIMIT = 60;
const [solver, name, size] = process.argv.slice(2);
const { solveCallbacks } = await (solver === 'nlopt'
  ? import('./nlopt-solver.js')
  : import('./superbasic-solver.js'));
const problem = (name === 'valley' ? valley : discs)(Number(size));

let x = new Float64Array() as Float64Array;
const seconds = bestTime(() => {
  x = solveCallbacks(problem, TIME_LIMIT);
}, 1.5);

// The point is judged here, whatever the solver said of it.
const scratch = new Float64Array(x.length);
const report = {
  seconds,
  timedOut: seconds >= TIME_LIMIT,
  objective: problem.objective(x, scratch),
  violation: Math.max(0, ...problem.rows.map((row) => row.value(x, scratch))),
};
export type CallbacksReport = typeof report;
console.log(JSON.stringify(report));
