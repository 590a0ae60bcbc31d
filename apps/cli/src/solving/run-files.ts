import { closeSync, openSync, writeFileSync } from 'node:fs';
import { BasisError, loadBasis, startReport } from '@superbasic/nag-compat/internal';
import type { Options, Problem, Result } from '@superbasic/sqp';
import { drive, type Observer, type Run } from '@superbasic/sqp/internal';
import { BadInput } from '../bad-input.js';
import { readInput, withFile, writeResult } from '../files.js';
import type { Settings } from '../settings.js';

/** What a run of the nonlinear solver is given. */
export interface Job {
  readonly name: string;
  readonly problem: Problem;
  readonly options: Options;
  readonly run: Run;
}

export function usesFiles({ printFile, saveBasis, loadBasis }: Settings): boolean {
  return (printFile ?? saveBasis ?? loadBasis) !== undefined;
}

/** Solves from a saved basis, with a print file, or saving the basis, as the settings ask. */
export function solveWithFiles(
  { name, problem, options: given, run }: Job,
  settings: Settings,
): Result {
  const { printFile, saveBasis, keywords } = settings;
  const options = { ...given, warmStart: savedStart(settings.loadBasis, problem, given) };
  const log = printFile === undefined ? undefined : openLog(printFile);
  const newBasis =
    saveBasis === undefined ? undefined : (text: string) => writeResult(saveBasis, text);
  try {
    const report = startReport(
      problem,
      options,
      { print: log?.write, newBasis },
      { name, keywords },
    );
    const observer: Observer = {
      ...report.observer,
      minor: (...event) => run.observer?.minor?.(...event) || report.observer.minor?.(...event),
      major(...event) {
        run.observer?.major?.(...event);
        report.observer.major?.(...event);
      },
    };
    const result = drive(problem, options, { ...run, observer, keepsBasis: !problem.evaluate });
    report.finish(result);
    return result;
  } finally {
    log?.close();
  }
}

function savedStart(path: string | undefined, problem: Problem, options: Options) {
  try {
    return path === undefined ? undefined : loadBasis(readInput(path), problem, options);
  } catch (error) {
    throw error instanceof BasisError
      ? new BadInput(`${path}:${error.line}: ${error.fault}`)
      : error;
  }
}

/** Each line is written at once, so that the file can be followed during the run. */
function openLog(path: string) {
  const descriptor = withFile(path, () => openSync(path, 'w'));
  return {
    write: (line: string) => withFile(path, () => writeFileSync(descriptor, `${line}\n`)),
    close: () => closeSync(descriptor),
  };
}
