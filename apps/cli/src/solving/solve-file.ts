import type { ProblemFile } from '../problem-file.js';
import type { Settings } from '../settings.js';
import type { Answer, Warn } from './answer.js';
import { crossedBounds } from './crossed-bounds.js';
import { solveNonlinear } from './nonlinear.js';
import { solveQuadratic } from './quadratic.js';

export function solveFile(file: ProblemFile, settings: Settings, warn: Warn): Answer {
  for (const warning of file.warnings) warn(warning);
  const crossed = crossedBounds(file.outline);
  if (crossed) return crossed;
  if (file.format === 'mps') return solveQuadratic(file.mps.problem, settings, warn);
  return solveNonlinear(file.nl, settings);
}
