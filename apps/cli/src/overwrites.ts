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
  const taken: Use[] = [
    ...problems.map((path): Use => ['the problem', path]),
    ...problems.flatMap(nameFilesOf).map((path): Use => ['the list of names', path]),
    ...(request.data ?? []).map((path): Use => ['the data', path]),
    ['the options file', request.options],
    loaded,
  ];
  for (const output of outputs) {
    const identity = identityOf(output[1]);
    if (identity === undefined) continue;
    // To resume from a basis and save to it again is what such a file is for.
    const others = output === saved ? taken.filter((use) => use !== loaded) : taken;
    const clash = others.find(([, path]) => identityOf(path) === identity);
    if (clash) throw new BadInput(`${output[1]}: ${output[0]} would overwrite ${clash.join(', ')}`);
    taken.push(output);
  }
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
