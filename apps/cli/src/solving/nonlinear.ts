import { asNonlinear } from '@superbasic/formats/internal';
import { drive } from '@superbasic/sqp/internal';
import { sqpProgress } from '../output/progress.js';
import type { ProblemFile } from '../problem-file.js';
import type { Settings } from '../settings.js';
import { terminal } from '../threads/terminal.js';
import type { Answer } from './answer.js';
import { solveWithFiles, usesFiles } from './run-files.js';

export function solveNonlinear(
  file: Exclude<ProblemFile, { format: 'model' }>,
  settings: Settings,
): Answer {
  const { keywords, solver, onIteration } = settings;
  const signal = terminal.ctrlC;
  const options = { signal, onIteration, ...solver };
  const began = performance.now();
  const run = {
    signal,
    startedAt: began,
    observer: terminal.isInteractive && !onIteration ? sqpProgress() : undefined,
  };
  const derivatives = { hessian: solver.hessian !== 'quasi-newton' };
  const { maximize } = keywords;

  const stated =
    file.format === 'nl' ? file.nl.compile(derivatives) : asNonlinear(file.mps.problem);
  const problem = maximize === undefined ? stated : { ...stated, maximize };
  const result = usesFiles(settings)
    ? solveWithFiles({ name: file.name, problem, options, run }, settings)
    : drive(problem, options, run);
  const seconds = (performance.now() - began) / 1000;
  return { ...result, maximize: problem.maximize, seconds };
}
