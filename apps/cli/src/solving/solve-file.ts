import { crossedBounds } from '@superbasic/formats/internal';
import { InputError } from '@superbasic/sqp';
import { BadInput } from '../bad-input.js';
import type { ProblemFile } from '../problem-file.js';
import type { Settings } from '../settings.js';
import { type Answer, answerWithoutSolve, type Warn } from './answer.js';
import { solveModel } from './model.js';
import { solveNonlinear } from './nonlinear.js';
import { solveQuadratic } from './quadratic.js';
import { usesFiles } from './run-files.js';

export function solveFile(file: ProblemFile, settings: Settings, warn: Warn): Answer {
  for (const warning of file.warnings) warn(warning);
  const crossed =
    file.format !== 'model' &&
    crossedBounds(file.format === 'nl' ? file.nl.outline : file.mps.problem);
  if (crossed) return answerWithoutSolve('infeasible', crossed);
  try {
    const answer = runSolver(file, settings, warn);
    return { ...answer, message: inCommandTerms(answer.message) };
  } catch (error) {
    // Sound numbers can still combine into a coefficient such as 1/0 or log(-1).
    if (!(error instanceof InputError)) throw error;
    throw new BadInput(`${file.path}: the model's constants give a bad value: ${error.message}`);
  }
}

function runSolver(file: ProblemFile, settings: Settings, warn: Warn): Answer {
  if (file.format === 'model') return solveModel(file.path, file.model, settings, warn);
  // Only the nonlinear solver keeps a log and basis files, and it takes LPs and QPs as well.
  if (file.format === 'nl' || usesFiles(settings) || settings.solver.feasiblePoint) {
    return solveNonlinear(file, settings);
  }
  return solveQuadratic(file.mps.problem, settings, warn);
}

/** The solvers' messages speak to a program, which has signals and warm starts. */
export function inCommandTerms(message: string): string {
  return message
    .replace('Stopped on request', 'Stopped by Ctrl-C')
    .replace(/The warm start goes on[^.]*/, '--save-basis keeps a point to go on from');
}
