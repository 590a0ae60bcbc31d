import { MemoryError } from '@superbasic/sparse-la/internal';
import { BadInput, ClosedPipe, EXIT_CODES, exitCodeOf } from '../bad-input.js';
import { jsonLine } from '../output/json.js';
import { summary } from '../output/summary.js';
import { checkOverwrites } from '../overwrites.js';
import { readProblemFile } from '../problem-file.js';
import { type Request, type Settings, settingsOf } from '../settings.js';
import { answerWithoutSolve } from '../solving/answer.js';
import { solveFile } from '../solving/solve-file.js';
import { terminal } from '../threads/terminal.js';

export interface SolveFlags extends Request {
  json?: boolean;
  all?: boolean;
}

/** Solves each file in turn, whatever happens to the others, and returns the exit code. */
export function solveCommand(paths: string[], flags: SolveFlags): number {
  if (paths.length > 1 && (flags.printFile ?? flags.saveBasis) !== undefined) {
    throw new BadInput('--print-file and --save-basis take one problem at a time');
  }
  checkOverwrites(paths, flags);
  const settings = settingsOf(flags);
  let exitCode: number = EXIT_CODES.optimal;
  paths.forEach((path, k) => {
    if (k > 0 && !flags.json) terminal.print('');
    exitCode = Math.max(exitCode, exitCodeOf(solveAndReport(path, settings, flags)));
  });
  return exitCode;
}

/** Returns the status. */
function solveAndReport(path: string, settings: Settings, flags: SolveFlags): string {
  const giveUp = (status: string, message: string) => {
    terminal.warn(message);
    if (flags.json) terminal.print(jsonLine(path, answerWithoutSolve(status, message), []));
    return status;
  };
  if (terminal.ctrlC.aborted) return giveUp('stopped', `${path}: not started, after Ctrl-C`);
  try {
    const file = readProblemFile(path, flags);
    const warnings: string[] = [];
    const answer = solveFile(file, settings, (warning) => {
      warnings.push(warning);
      terminal.warn(`${path}: warning: ${warning}`);
    });
    // Model text has no order of variables that a reader could go by.
    const named = file.format === 'model' ? file.outline : undefined;
    terminal.print(
      flags.json ? jsonLine(path, answer, warnings, named) : summary(file, answer, !!flags.all),
    );
    return answer.status;
  } catch (error) {
    if (error instanceof ClosedPipe) throw error;
    if (error instanceof BadInput) return giveUp('bad-input', error.message);
    if (error instanceof MemoryError) return giveUp('error', `${path}: ${error.message}`);
    return giveUp(
      'error',
      `${path}: internal error: ${error instanceof Error ? error.stack : error}`,
    );
  }
}
