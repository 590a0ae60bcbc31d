import { formatOf } from '@superbasic/formats/internal';
import type { SweepOptions } from '@superbasic/sweep';
import { runSweep } from '@superbasic/sweep/internal';
import { BadInput, EXIT_CODES } from '../bad-input.js';
import { readCases } from '../batches/cases.js';
import { fingerprintsOf } from '../batches/fingerprints.js';
import { type BatchFlags, blameQueue, venueOf } from '../batches/flags.js';
import { Journal } from '../batches/journal.js';
import { ResultsFile } from '../batches/results-file.js';
import { located, readInput } from '../files.js';
import { readModel } from '../model-file.js';
import { batchProgress } from '../output/progress.js';
import { aligned, counted, figures } from '../output/table.js';
import { checkSweepOverwrites } from '../overwrites.js';
import { type Request, settingsOf } from '../settings.js';
import { terminal } from '../threads/terminal.js';

export interface SweepFlags extends Request, BatchFlags, Pick<SweepOptions, 'warm'> {
  cases: string;
  out: string;
}

/** Solves the cases that earlier runs have left, and returns the exit code. */
export async function sweepCommand(path: string, flags: SweepFlags): Promise<number> {
  const began = performance.now();
  const venue = venueOf(flags);
  const { order, journal, results } = prepare(path, flags);
  const total = order.table.count;
  try {
    for await (const entry of journal.replay()) results.add(entry);
    if (results.size > 0) terminal.warn(`${flags.out}: going on after ${results.size} of ${total}`);

    const showProgress = batchProgress('case', total, results.size);
    const isDone = (index: number) => results.has(index);
    const chunks = runSweep({ ...order, isDone, signal: terminal.ctrlC }, venue);
    for await (const { first, outcomes } of chunks) {
      if (outcomes.length === 0) continue;
      const entry = { first, rows: outcomes.map((outcome) => results.cellsOf(outcome)) };
      journal.append(entry);
      results.add(entry);
      showProgress(results.size);
    }
  } catch (error) {
    blameQueue(error);
  } finally {
    await venue.close();
    results.close();
  }

  if (results.size < total) {
    const done = `${results.size} of ${counted(total, 'case')}`;
    terminal.warn(`${flags.out}: stopped by Ctrl-C after ${done}. The same command goes on.`);
    return EXIT_CODES.otherOutcome;
  }
  journal.remove();
  return report(flags.out, results, (performance.now() - began) / 1000);
}

/** Reads and checks everything, and writes nothing. */
function prepare(path: string, flags: SweepFlags) {
  const { starts = 1, seed = 0, warm = 'auto' } = flags;
  if (warm === 'always' && starts > 1) throw new BadInput('--warm always cannot go with --starts');
  const journalPath = `${flags.out}.journal`;
  checkSweepOverwrites(path, flags, journalPath);
  const { solver: options, keywords } = settingsOf(flags);
  if (keywords.maximize !== undefined)
    terminal.warn('note: "Minimize" and "Maximize" have no effect on model text.');

  const { model, source, outline, warnings } = readSweptModel(path, flags);
  const cases = readCases(flags.cases, model, flags.decimal);
  const { table } = cases;
  const swept = flags.param?.find(([given]) =>
    table.names.some((name) => given === name || given.startsWith(`${name}[`)),
  );
  if (swept) throw new BadInput(`--param ${swept[0]}: a column of the cases sets this`);
  const results = new ResultsFile(flags.out, cases, outline.variableNames);
  for (const warning of warnings) terminal.warn(`${path}: warning: ${warning}`);
  for (const warning of cases.warnings) terminal.warn(`${flags.cases}: warning: ${warning}`);
  for (const header of repeatedIn(results.headers))
    terminal.warn(`${flags.out}: warning: more than one column is named "${header}"`);

  const fingerprints = fingerprintsOf(source, cases, { ...options, starts, seed, warm });
  const order = { source, model, table, options, starts, seed, warm };
  return { order, results, journal: new Journal(journalPath, fingerprints) };
}

function readSweptModel(path: string, flags: SweepFlags) {
  const bytes = readInput(path);
  if (located(path, () => formatOf(path, bytes)) !== 'model')
    throw new BadInput(`${path}: a sweep needs model text, since only that has parameters`);
  try {
    return readModel(path, bytes, flags);
  } catch (error) {
    const name =
      error instanceof BadInput && /the name "(.*?)" is unknown/.exec(error.message)?.[1];
    if (!name) throw error;
    const hint = `If it is a column of the cases, declare it, as in "param ${name} = 1".`;
    throw new BadInput(`${(error as BadInput).message}\n${hint}`);
  }
}

function repeatedIn(headers: readonly string[]): Set<string> {
  const seen = new Set<string>();
  return new Set(headers.filter((header) => seen.size === seen.add(header).size));
}

function report(out: string, { size, statuses }: ResultsFile, seconds: number): number {
  const counts = [...statuses].sort(([, a], [, b]) => b - a);
  const lines = aligned(
    counts.map(([status, count]) => [status, String(count)]),
    '  ',
  );
  terminal.print(
    [`${out}: ${counted(size, 'case')}, ${figures(seconds, 2)} s`, ...lines].join('\n'),
  );
  return statuses.get('optimal') === size ? EXIT_CODES.optimal : EXIT_CODES.otherOutcome;
}
