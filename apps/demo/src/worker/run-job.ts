import { keywordsIn } from '../keywords.js';
import type { Job, Outcome } from '../protocol.js';
import { slidersIn } from '../sliders.js';
import { fitViewOf } from './fit/fit-view.js';
import { runNagExample } from './nag-example.js';
import { readFiles } from './read-files.js';
import type { Pulse } from './recorder.js';
import { solveStatement } from './solve-statement.js';
import { sweep } from './sweep.js';
import type { TextModels } from './text-models.js';

/** Solves what the page asks. Bad input throws, with a message for the user. */
export async function runJob(job: Job, models: TextModels, pulse: Pulse): Promise<Outcome> {
  const { source, start, starts } = job;
  if (source.kind === 'nag') return runNagExample(job.options);
  const keywords = keywordsIn(job.options);
  if (source.kind === 'files') {
    return solveStatement(await readFiles(source.files), { keywords, start, starts }, pulse)
      .outcome;
  }

  const kept = models.get(source);
  const { model, data } = kept;
  if (model.contents.variables.length === 0) {
    throw new Error('The model has no variables yet. Declare one with "var x".');
  }
  const statement = { name: 'Model', problem: model.problem(), model, warnings: data.warnings };
  const warmStart = job.warm ? kept.warmStart : undefined;
  const { outcome, result, solution } = solveStatement(
    statement,
    { keywords, start, starts, warmStart },
    pulse,
  );
  if (result.status === 'optimal') kept.warmStart = result.warmStart;

  const slider = slidersIn(source.text).find(({ name }) => name === job.sweep);
  if (!slider) return { ...outcome, fit: solution && fitViewOf(source.text, kept, solution) };
  const optima = sweep(model, slider, keywords.solverOptions(), pulse);
  return { ...outcome, sweep: { at: slider.value, optima } };
}
