import type { ProblemFile } from '../problem-file.js';
import type { Settings } from '../settings.js';
import type { Answer, Warn } from './answer.js';
import { crossedBounds } from './crossed-bounds.js';
import { solveNonlinear } from './nonlinear.js';
import { solveQuadratic } from './quadratic.js';
import { usesFiles } from './run-files.js';

export function solveFile(file: ProblemFile, settings: Settings, warn: Warn): Answer {
  for (const warning of file.warnings) warn(warning);
  const crossed = crossedBounds(file.outline);
  if (crossed) return crossed;
  // Only the nonlinear solver keeps a log and basis files, and it takes LPs and QPs as well.
  const needsNonlinear =
    file.format === 'nl' || usesFiles(settings) || settings.solver.feasiblePoint;
  const answer = needsNonlinear
    ? solveNonlinear(file, settings)
    : solveQuadratic(file.mps.problem, settings, warn);
  return { ...answer, message: inCommandTerms(answer.message) };
}

/** The solvers' messages speak to a program, which has signals and warm starts. */
function inCommandTerms(message: string): string {
  return message
    .replace('Stopped on request', 'Stopped by Ctrl-C')
    .replace(/The warm start goes on[^.]*/, '--save-basis keeps a point to go on from');
}
