import { printTable } from '../measure.js';
import type { CallbacksReport } from '../runs/callbacks.js';
import { inNewProcess } from '../runs/new-process.js';

const TOLERANCE = 1e-5;
// nlopt-js 0.1.1 throws once its WebAssembly memory has to grow, as it must for 1,000 variables.
const SIZES = { valley: [2, 10, 100], discs: [2, 10, 100, 300, 1000] };

/** A point is good if it is feasible, and no worse than the other solver's feasible point. */
function verdict(run: CallbacksReport, other: CallbacksReport): string {
  if ('error' in run) return `none: ${run.error}`;
  const ending = run.timedOut ? ', at the time limit' : '';
  // JSON has turned any NaN into null.
  if (run.violation === null || run.violation > TOLERANCE) return `infeasible${ending}`;
  if ('error' in other || other.violation > TOLERANCE) return `feasible${ending}`;
  const excess = (run.objective - other.objective) / Math.max(1, Math.abs(other.objective));
  return `${excess <= TOLERANCE ? 'good' : 'worse'}${ending}`;
}

const milliseconds = (run: CallbacksReport) => ('error' in run ? '' : 1000 * run.seconds);

const rows = Object.entries(SIZES).flatMap(([name, sizes]) =>
  sizes.map((n) => {
    const ours = inNewProcess<CallbacksReport>('callbacks', 'superbasic', name, n);
    const theirs = inNewProcess<CallbacksReport>('callbacks', 'nlopt', name, n);
    const speedUp = 'error' in ours || 'error' in theirs ? '' : theirs.seconds / ours.seconds;
    const times = [milliseconds(ours), milliseconds(theirs), speedUp];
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
