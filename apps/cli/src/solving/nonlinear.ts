import type { Iteration } from '@superbasic/sqp';
import { drive, type Observer } from '@superbasic/sqp/internal';
import { Progress } from '../output/progress.js';
import { figures } from '../output/table.js';
import type { ProblemFile } from '../problem-file.js';
import type { Settings } from '../settings.js';
import { terminal } from '../threads/terminal.js';
import type { Answer } from './answer.js';
import { asNonlinear } from './as-nonlinear.js';
import { solveWithFiles, usesFiles } from './run-files.js';

/** With more variables and rows than this, one QP may take long enough to be worth watching. */
const LARGE = 500;

/** The solver only polls its signal, so this one can read the other thread's flag. */
const signal = Object.defineProperty(new AbortController().signal, 'aborted', {
  get: terminal.isInterrupted,
});

export function solveNonlinear(file: ProblemFile, settings: Settings): Answer {
  const { keywords, solver } = settings;
  const size = file.outline.lower.length + file.outline.rowLower.length;
  const { onIteration, minor } = watchers();
  const options = { ...solver, signal, onIteration };
  const run = size > LARGE ? { observer: { minor } } : {};
  const derivatives = { hessian: solver.hessian !== 'quasi-newton' };
  const { maximize } = keywords;

  const began = performance.now();
  const stated =
    file.format === 'nl' ? file.nl.compile(derivatives) : asNonlinear(file.mps.problem);
  const problem = maximize === undefined ? stated : { ...stated, maximize };
  const result = usesFiles(settings)
    ? solveWithFiles({ name: file.name, problem, options, minor }, settings)
    : drive(problem, options, run);
  const seconds = (performance.now() - began) / 1000;
  return { ...result, seconds };
}

function watchers() {
  const progress = terminal.isInteractive ? new Progress() : undefined;
  let major = 'major 0';
  const onIteration = (at: Iteration) => {
    major = `major ${at.iteration}  obj ${figures(at.objective, 8)}  feas ${at.feasibility.toExponential(0)}  opt ${at.optimality.toExponential(0)}`;
    progress?.update(() => major);
  };
  const minor: Observer['minor'] = ({ iteration }) => {
    progress?.update(() => `${major}  minor ${iteration}`);
    return terminal.isInterrupted();
  };
  return { onIteration: progress && onIteration, minor };
}
