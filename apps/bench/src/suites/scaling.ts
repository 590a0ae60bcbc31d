import { printTable } from '../measure.js';
import { inNewProcess } from '../runs/new-process.js';
import type { ScalingReport } from '../runs/scaling.js';

const rows = ['control', 'obstacle', 'network'].flatMap((name) => {
  const sizes = [1000, 10_000, 100_000, ...(name === 'control' ? [1_000_000] : [])];
  const runs = sizes.map((n) => inNewProcess<ScalingReport>('scaling', name, n));
  const total = ({ build, solve }: ScalingReport) => build + solve;
  return runs.map((run, k) => [
    name,
    run.variables,
    run.rows,
    run.status,
    run.objective.toPrecision(7),
    run.iterations,
    run.build,
    run.solve,
    k === 0 ? '' : total(run) / total(runs[k - 1]),
    run.megabytes,
  ]);
});

printTable(
  'Problems that scale, each in a new process',
  [
    'Problem',
    'Variables',
    'Rows',
    'Status',
    'Objective',
    'Iterations',
    'Build (s)',
    'Solve (s)',
    'Time over the size before',
    'Peak memory (MB)',
  ],
  rows,
);
