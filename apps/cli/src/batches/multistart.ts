import type { Outcome } from '@superbasic/sweep';
import { finishHunt, type Source } from '@superbasic/sweep/internal';
import { BadInput } from '../bad-input.js';
import { readInput } from '../files.js';
import { batchProgress } from '../output/progress.js';
import { type ProblemFile, readProblemFile } from '../problem-file.js';
import type { Request, Settings } from '../settings.js';
import type { Answer, Solver } from '../solving/answer.js';
import { usesFiles } from '../solving/run-files.js';
import { inCommandTerms, solveFile } from '../solving/solve-file.js';
import { terminal } from '../threads/terminal.js';
import { type BatchFlags, blameQueue, venueOf } from './flags.js';

/** Solves each file as the command does without `--starts`, and then from the other starts. */
export function multistartSolver(flags: Request & BatchFlags, settings: Settings): Solver {
  if (usesFiles(settings)) throw new BadInput('--starts has no print file or basis files');
  const venue = venueOf(flags);
  const { seed = 0 } = flags;
  const options = settings.solver;
  return {
    async solve(path, warn) {
      const bytes = readInput(path);
      const file = readProblemFile(path, flags, bytes);
      const began = performance.now();
      const first = solveFile(file, settings, warn);
      // Crossed bounds leave no room for any start.
      if (first.x.length === 0) return { file, answer: { ...first, starts: 1, minima: [] } };
      const isLinear = file.format === 'mps' && !file.mps.problem.hessian;
      if (isLinear) warn('--starts has no effect on a linear program');
      const starts = isLinear ? 1 : (flags.starts ?? 1);

      const deadline = began + 1000 * (options.timeLimit ?? Infinity);
      const onProgress = batchProgress('start', starts, 1, deadline);
      const source = sourceOf(file, bytes, settings);
      const order = { source, options, starts, seed, began, signal: terminal.ctrlC, onProgress };
      const best = await finishHunt(asOutcome(first), order, venue).catch(blameQueue);
      const seconds = (performance.now() - began) / 1000;
      return { file, answer: { ...best, message: inCommandTerms(best.message), seconds } };
    },
    close: () => venue.close(),
  };
}

function sourceOf(file: ProblemFile, bytes: Uint8Array, { keywords }: Settings): Source {
  if (file.format === 'model') return file.source;
  const { variableNames, rowNames } = file.outline;
  return { format: file.format, bytes, maximize: keywords.maximize, variableNames, rowNames };
}

function asOutcome({ status, violation = Number.NaN, ...rest }: Answer): Outcome {
  return { ...rest, status: status as Outcome['status'], violation };
}
