import { printTable } from '../measure.js';
import type { CallbacksReport } from '../runs/callbacks.js';
import { inNewProcess } from '../runs/new-process.js';

const TOLERANCE = 1e-5;
const SIZES = { valley: [2, 10, 100], discs: [2, 10, 100, 1000] };

/** A point passes if it is feasible, and no worse than the other solver's feasible point. */
function verdict(run: CallbacksReport, other: CallbacksReport): string {
  const excess = (run.objective - other.objective) / Math.max(1, Math.abs(other.objective));
  const worse = other.violation <= TOLERANCE && !(excess <= TOLERANCE);
  const point = !(run.violation <= TOLERANCE) ? 'infeasible' : worse ? 'worse' : 'good';
  return run.timedOut ? `${point}, at the time limit` : point;
}

const rows = Object.entries(SIZES).flatMap(([name, sizes]) =>
  sizes.map((n) => {
    const ours = inNewProcess<CallbacksReport>('callbacks', 'superbasic', name, n);
    const theirs = inNewProcess<CallbacksReport>('callbacks', 'nlopt', name, n);
    const times = [1000 * ours.seconds, 1000 * theirs.seconds, theirs.seconds / ours.seconds];
    return [name, n, ...times, verdict(ours, theirs), verdict(theirs, ours)];
  }),
);

printTable(
  'Against nlopt-js (SLSQP), on the same callbacks with first derivatives',
  [
    'Problem',
    'Variables',
    'Superbasic (ms)',
    'nlopt-js (ms)',
    'Speed-up',
    'Our point',
    'Its point',
  ],
  rows,
);
