import { existsSync } from 'node:fs';
import { FormatError, type MpsFile, type NlFile, readMps, readNl } from '@superbasic/formats';
import { BadInput } from './bad-input.js';
import { readInput } from './files.js';

export type Outline = NlFile['outline'];

export type ProblemFile = {
  readonly path: string;
  readonly name: string;
  readonly outline: Outline;
  readonly warnings: readonly string[];
} & (
  | { readonly format: 'nl'; readonly nl: NlFile }
  | { readonly format: 'mps'; readonly mps: MpsFile }
);

const NL_ENDING = /\.nl(\.gz)?$/i;
const MPS_ENDING = /\.(mps|qps)(\.gz)?$/i;

/** Reads a problem. The name's ending gives the format; without one, the first bytes do. */
export function readProblemFile(path: string): ProblemFile {
  const bytes = readInput(path);
  const looksLikeNl = /^[gb]\d/.test(String.fromCharCode(...bytes.subarray(0, 2)));
  if (NL_ENDING.test(path) || (looksLikeNl && !MPS_ENDING.test(path)))
    return readNlFile(path, bytes);
  const mps = located(path, () => readMps(bytes));
  return { format: 'mps', path, name: mps.name, outline: mps.problem, warnings: mps.warnings, mps };
}

/** With the names in the .row and .col files beside it, if they are there. */
export function readNlFile(path: string, bytes: Uint8Array, objective?: number) {
  const [rowNames, variableNames] = ['.row', '.col']
    .map((ending) => path.replace(NL_ENDING, '') + ending)
    .map((names) => (existsSync(names) ? readInput(names) : undefined));
  const nl = located(path, () => readNl(bytes, { objective, rowNames, variableNames }));
  const unused = new Set(nl.suffixes.map(({ name }) => `the suffix ${name} has no effect`));
  const warnings = [...nl.warnings, ...unused];
  return { format: 'nl', path, name: nl.name, outline: nl.outline, warnings, nl } as const;
}

function located<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new BadInput(
      `${path}${error.line === undefined ? '' : `:${error.line}`}: ${error.fault}`,
    );
  }
}
