import { type Diagnostic, OptionSet } from '@superbasic/nag-compat/internal';
import type { Iteration } from '@superbasic/sqp';
import type { Settings as SolverSettings } from '@superbasic/sqp/internal';
import { BadInput } from './bad-input.js';
import { readInput } from './files.js';
import type { ModelInputs } from './model-file.js';
import { counted } from './output/table.js';
import { terminal } from './threads/terminal.js';

export const HESSIANS = ['auto', 'quasi-newton', 'exact'] as const;
export const METHODS = ['auto', 'sqp', 'interior'] as const;
const SHOWN_NOTES = 100;

/** What the user asks of a solve, by flags or by AMPL's words. */
export interface Request extends ModelInputs {
  options?: string;
  set?: string[];
  timeLimit?: number;
  hessian?: (typeof HESSIANS)[number];
  method?: (typeof METHODS)[number];
  printFile?: string;
  saveBasis?: string;
  loadBasis?: string;
}

export interface Settings extends Pick<Request, 'printFile' | 'saveBasis' | 'loadBasis'> {
  readonly keywords: OptionSet;
  /** Only what the user set: the solvers keep their own defaults for the rest. */
  readonly solver: Partial<SolverSettings>;
  /** A log of the nonlinear solver, in place of the live line. */
  readonly onIteration?: (iteration: Iteration) => void;
}

type Remark = Pick<Diagnostic, 'severity' | 'message'>;

/** The options file comes first, then each `--set`, then the flags. Later ones win. */
export function settingsOf(request: Request, logKeywordsInUse: string[] = []): Settings {
  const {
    options,
    set = [],
    timeLimit,
    hessian,
    method,
    printFile,
    saveBasis,
    loadBasis,
  } = request;
  const keywords = new OptionSet();
  report([
    ...(options === undefined ? [] : readOptionsFile(keywords, options)),
    ...set.flatMap((line) => keywords.readLine(line).map(placed(() => `option "${line}"`))),
  ]);
  noteIdleLogOptions(
    keywords.givenIn('log').filter((keyword) => !logKeywordsInUse.includes(keyword)),
    request,
  );
  const solver = keywords.solverOptions();
  if (timeLimit !== undefined) solver.timeLimit = timeLimit;
  if (hessian !== undefined) solver.hessian = hessian;
  if (method !== undefined) solver.method = method;
  return { keywords, solver, printFile, saveBasis, loadBasis };
}

function readOptionsFile(keywords: OptionSet, path: string): Remark[] {
  return keywords
    .readFile(readInput(path))
    .map(placed(({ line, column }) => `${path}:${line}:${column}`));
}

const placed = (placeOf: (diagnostic: Diagnostic) => string) => (diagnostic: Diagnostic) => {
  const kind = diagnostic.severity === 'note' ? 'note: ' : '';
  return {
    severity: diagnostic.severity,
    message: `${placeOf(diagnostic)}: ${kind}${diagnostic.message}`,
  };
};

/** All errors are given together. */
function report(diagnostics: Remark[]): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new BadInput(errors.map(({ message }) => message).join('\n'));
  for (const { message } of diagnostics.slice(0, SHOWN_NOTES)) terminal.warn(message);
  const more = diagnostics.length - SHOWN_NOTES;
  if (more > 0) terminal.warn(`... and ${counted(more, 'more note')}`);
}

function noteIdleLogOptions(keywords: string[], { printFile, saveBasis }: Request): void {
  for (const keyword of keywords) {
    const [flag, path] =
      keyword === 'Save frequency' ? ['--save-basis', saveBasis] : ['--print-file', printFile];
    if (path === undefined) terminal.warn(`note: "${keyword}" has no effect without ${flag}.`);
  }
}

/** A time limit as the user typed it, or undefined if it is not one. */
export function secondsIn(text: string): number | undefined {
  const seconds = text.trim() === '' ? Number.NaN : Number(text);
  return seconds >= 0 ? seconds : undefined;
}
