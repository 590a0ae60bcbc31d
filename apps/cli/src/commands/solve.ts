import { MemoryError } from '@superbasic/sparse-la/internal';
import { BadInput, ClosedPipe, EXIT_CODES, exitCodeOf } from '../bad-input.js';
import type { BatchFlags } from '../batches/flags.js';
import { jsonLine } from '../output/json.js';
import { summary } from '../output/summary.js';
import { checkOverwrites } from '../overwrites.js';
import { readProblemFile } from '../problem-file.js';
import { type Request, type Settings, settingsOf } from '../settings.js';
import { answerWithoutSolve, type Solver } from '../solving/answer.js';
import { solveFile } from '../solving/solve-file.js';
import { terminal } from '../threads/terminal.js';

export interface SolveFlags extends Request, BatchFlags {
  json?: boolean;
  all?: boolean;
}

/** Solves each file in turn, whatever happens to the others, and returns the exit code. */
export async function solveCommand(paths: string[], flags: SolveFlags): Promise<number> {
  if (paths.length > 1 && (flags.printFile ?? flags.saveBasis) !== undefined) {
    throw new BadInput('--print-file and --save-basis take one problem at a time');
  }
  checkOverwrites(paths, flags);
  const settings = settingsOf(flags);
  const solver = await solverFor(flags, settings);
  let exitCode: number = EXIT_CODES.optimal;
  try {
    for (const [k, path] of paths.entries()) {
      if (k > 0 && !flags.json) terminal.print('');
      exitCode = Math.max(exitCode, exitCodeOf(await solveAndReport(path, solver, flags)));
    }
  } finally {
    await solver.close?.();
  }
  return exitCode;
}

/** A single solve does not wait for the code of a multistart to load. */
async function solverFor(flags: SolveFlags, settings: Settings): Promise<Solver> {
  if (flags.starts !== undefined)
    return (await import('../batches/multistart.js')).multistartSolver(flags, settings);
  for (const flag of ['seed', 'jobs', 'queue'] as const)
    if (flags[flag] !== undefined) terminal.warn(`note: --${flag} has no effect without --starts.`);
  return {
    async solve(path, warn) {
      const file = readProblemFile(path, flags);
      return { file, answer: solveFile(file, settings, warn) };
    },
  };
}

/** Returns the status. */
async function solveAndReport(path: string, solver: Solver, flags: SolveFlags): Promise<string> {
  const giveUp = (status: string, message: string) => {
    terminal.warn(message);
    if (flags.json) terminal.print(jsonLine(path, answerWithoutSolve(status, message), []));
    return status;
  };
  if (terminal.ctrlC.aborted) return giveUp('stopped', `${path}: not started, after Ctrl-C`);
  try {
    const warnings: string[] = [];
    const { file, answer } = await solver.solve(path, (warning) => {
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
