import type { Model } from '@superbasic/model';
import { BadInput } from '../bad-input.js';
import { sqpProgress } from '../output/progress.js';
import type { Settings } from '../settings.js';
import { terminal } from '../threads/terminal.js';
import type { Answer, Warn } from './answer.js';
import { usesFiles } from './run-files.js';

/** The model solves itself, since it may pose a sparser problem than the one that was written. */
export function solveModel(path: string, model: Model, settings: Settings, warn: Warn): Answer {
  if (usesFiles(settings)) {
    throw new BadInput(`${path}: model text has no print file or basis files`);
  }
  if (settings.keywords.maximize !== undefined) {
    warn('"Minimize" and "Maximize" have no effect on model text, which states its own sense');
  }
  const onIteration = terminal.isInteractive ? sqpProgress().major : undefined;
  const began = performance.now();
  const result = model.solve({ ...settings.solver, signal: terminal.ctrlC, onIteration });
  const message = result.message.replace(/ The warm start goes on[^.]*\./, '');
  return { ...result, message, seconds: (performance.now() - began) / 1000 };
}
