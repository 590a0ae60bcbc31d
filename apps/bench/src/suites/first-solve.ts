import { printTable } from '../measure.js';
import type { FirstSolveReport } from '../runs/first-solve.js';
import { inNewProcess, median } from '../runs/new-process.js';

const RUNS = 9;

const rows = ['sqp', 'model', 'nlopt-js'].map((name) => {
  const runs = Array.from({ length: RUNS }, () =>
    inNewProcess<FirstSolveReport>('first-solve', name),
  );
  return [
    name,
    median(runs.map(({ load }) => load)),
    median(runs.map(({ solve }) => solve)),
    median(runs.map(({ load, solve }) => load + solve)),
    runs[0].answer.toFixed(5),
  ];
});

printTable(
  `The first solve in a new process: Rosenbrock's function in a disc, median of ${RUNS}`,
  ['Package', 'Import (ms)', 'Solve (ms)', 'Both (ms)', 'x found'],
  rows,
);
