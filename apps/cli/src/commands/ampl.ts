import { existsSync } from 'node:fs';
import { writeSol } from '@superbasic/formats';
import { EXIT_CODES, exitCodeOf } from '../bad-input.js';
import { readInput, writeResult } from '../files.js';
import { iterationLog } from '../output/iteration-log.js';
import { boundSuffixes, resultCode } from '../output/sol.js';
import { rowTable, variableTable, workDone } from '../output/summary.js';
import { figures } from '../output/table.js';
import { checkOverwrites } from '../overwrites.js';
import { readNlFile } from '../problem-file.js';
import { settingsOf } from '../settings.js';
import type { Answer } from '../solving/answer.js';
import { solveFile } from '../solving/solve-file.js';
import { terminal } from '../threads/terminal.js';
import { amplRequest } from './ampl-words.js';

/** A call in one of the forms that AMPL's solvers share. */
export interface StubCall {
  /** The problem's path, without `.nl`. */
  readonly stub: string;
  /** `-AMPL`: a program is calling, and will read the .sol file. */
  readonly isDriven: boolean;
  readonly writesSol: boolean;
  readonly words: string[];
}

/** The parts of `wantsol`. */
const WANT = { solFile: 1, variables: 2, multipliers: 4, noVerdict: 8 };
const PRINT_LEVEL = 'Major print level';

/** Undefined if the words are not such a call, as when they start with one of `commands`. */
export function stubCall(all: string[], commands: string[]): StubCall | undefined {
  const isMark = (word: string) => word.startsWith('-AMPL');
  const [given, ...words] = all.filter((word) => !isMark(word) && word !== '-s');
  if (given === undefined) return undefined;
  const stub = given.replace(/\.nl$/, '');
  const isDriven = all.findIndex(isMark) > 0;
  const isStub = all[0] === '-s' || (!commands.includes(given) && existsSync(`${stub}.nl`));
  const writesSol = all.some(isMark) || all.includes('-s');
  return isDriven || isStub ? { stub, isDriven, writesSol, words } : undefined;
}

/** Solves STUB.nl with a log on standard output, and writes STUB.sol if that is wanted. */
export function amplCommand(call: StubCall, banner: string): number {
  const request = amplRequest(process.env.superbasic_options ?? '', call.words);
  const { wantsol = 0, objective } = request;
  const path = `${call.stub}.nl`;
  const solPath = call.writesSol || wantsol & WANT.solFile ? `${call.stub}.sol` : undefined;
  checkOverwrites([path], request, solPath);
  const settings = settingsOf(request, [PRINT_LEVEL]);
  const file = readNlFile(path, readInput(path), objective);

  terminal.print(banner);
  const outlev = request.outlev ?? (settings.keywords.given(PRINT_LEVEL) === 0 ? 0 : 1);
  const onIteration = outlev > 0 ? iterationLog(outlev > 1) : undefined;
  const warnings: string[] = [];
  const answer = solveFile(file, { ...settings, onIteration }, (warning) => {
    warnings.push(`Warning: ${warning}`);
    terminal.print(`Warning: ${warning}`);
  });

  const verdict = [headline(banner, answer), answer.message];
  if (solPath) {
    const text = writeSol(file.nl, {
      message: [...verdict, ...warnings].join('\n'),
      code: resultCode(answer, settings),
      x: answer.x,
      multipliers: answer.multipliers,
      objective,
      suffixes: boundSuffixes(file.nl.outline, answer),
    });
    writeResult(solPath, text);
  }
  const listsAll = (wantsol & WANT.variables) !== 0;
  const listsSome = !call.isDriven && request.wantsol === undefined;
  const lines = [
    ...(wantsol & WANT.noVerdict ? [] : verdict),
    ...(listsAll || listsSome ? variableTable(file.outline, answer, listsAll, 'wantsol=2') : []),
    ...(wantsol & WANT.multipliers ? rowTable(file.outline, answer) : []),
  ];
  if (lines.length > 0) terminal.print(lines.join('\n'));
  // The outcome is in the file. To a program, any other exit code means that there is no file.
  return call.isDriven ? EXIT_CODES.optimal : exitCodeOf(answer.status);
}

function headline(banner: string, answer: Answer): string {
  const objective = Number.isNaN(answer.objective)
    ? ''
    : `; objective ${figures(answer.objective, 11)}`;
  return `${banner}: ${answer.status}${objective}; ${workDone(answer)}`;
}
