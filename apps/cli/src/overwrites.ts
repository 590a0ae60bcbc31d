import { readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { BadInput } from './bad-input.js';
import { nameFilesOf } from './problem-file.js';
import type { Request } from './settings.js';

type Use = readonly [role: string, path: string | undefined];

const MOST_LINKS = 40;

/** Refuses a run that would write over one of its inputs, or write two things to one file. */
export function checkOverwrites(problems: string[], request: Request, solFile?: string): void {
  const loaded: Use = ['the basis to load', request.loadBasis];
  const saved: Use = ['the saved basis', request.saveBasis];
  const outputs: Use[] = [['the print file', request.printFile], saved, ['the solution', solFile]];
  const taken = [...inputsOf(problems, request), loaded];
  for (const output of outputs) {
    // To resume from a basis and save to it again is what such a file is for.
    checkFree(output, output === saved ? taken.filter((use) => use !== loaded) : taken);
    taken.push(output);
  }
}

/** The same for a sweep. */
export function checkSweepOverwrites(
  model: string,
  request: Request & { cases: string; out: string },
  journal: string,
): void {
  const taken: Use[] = [...inputsOf([model], request), ['the cases', request.cases]];
  checkFree(['the results', request.out], taken);
  checkFree(['the journal', journal], taken);
}

function inputsOf(problems: string[], request: Request): Use[] {
  return [
    ...problems.map((path): Use => ['the problem', path]),
    ...problems.flatMap(nameFilesOf).map((path): Use => ['the list of names', path]),
    ...(request.data ?? []).map((path): Use => ['the data', path]),
    ['the options file', request.options],
  ];
}

function checkFree([role, path]: Use, taken: Use[]): void {
  const identity = identityOf(path);
  const clash = identity && taken.find(([, other]) => identityOf(other) === identity);
  if (clash) throw new BadInput(`${path}: ${role} would overwrite ${clash.join(', ')}`);
}

/** The same for every path and link to a file. Devices and pipes hold nothing, and have none. */
function identityOf(path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!stats) return futurePath(path);
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // Whatever is wrong with the path is reported when it is opened.
    return undefined;
  }
}

/** Where a file that does not exist yet would be made. */
function futurePath(given: string): string {
  let path = given;
  for (let links = 0; links < MOST_LINKS; links++) {
    const folder = realpathSync.native(dirname(path));
    try {
      path = resolve(folder, readlinkSync(path));
    } catch {
      return join(folder, basename(path));
    }
  }
  return path;
}
