import { existsSync } from 'node:fs';
import { type MpsFile, type NlFile, readMps, readNl } from '@superbasic/formats';
import { formatOf } from '@superbasic/formats/internal';
import type { Model } from '@superbasic/model';
import type { ModelSource } from '@superbasic/sweep/internal';
import { BadInput } from './bad-input.js';
import { located, readInput } from './files.js';
import { type ModelInputs, readModel } from './model-file.js';

/** The sizes and names of a problem. */
export interface Outline {
  readonly variables: number;
  readonly rows: number;
  readonly variableNames?: readonly string[];
  readonly rowNames?: readonly string[];
}

export type ProblemFile = {
  readonly path: string;
  readonly name: string;
  readonly outline: Outline;
  readonly warnings: readonly string[];
} & (
  | { readonly format: 'nl'; readonly nl: NlFile }
  | { readonly format: 'mps'; readonly mps: MpsFile }
  | { readonly format: 'model'; readonly model: Model; readonly source: ModelSource }
);

export function readProblemFile(
  path: string,
  inputs: ModelInputs,
  bytes = readInput(path),
): ProblemFile {
  const format = located(path, () => formatOf(path, bytes));
  if (format === 'model') return { format, path, name: '', ...readModel(path, bytes, inputs) };
  if (inputs.data ?? inputs.param) {
    throw new BadInput(`${path}: --data and --param are for model text, and this file is not`);
  }
  if (format === 'nl') return readNlFile(path, bytes);
  const mps = located(path, () => readMps(bytes));
  const { name, warnings } = mps;
  return { format, path, name, outline: outlineOf(mps.problem), warnings, mps };
}

/** The .row and .col files that would go with a .nl file. */
export function nameFilesOf(path: string): string[] {
  return ['.row', '.col'].map((ending) => path.replace(/\.nl(\.gz)?$/i, '') + ending);
}

/** With the names in the .row and .col files beside it, if they are there. */
export function readNlFile(path: string, bytes: Uint8Array, objective?: number) {
  const [rowNames, variableNames] = nameFilesOf(path).map((names) =>
    existsSync(names) ? readInput(names) : undefined,
  );
  const nl = located(path, () => readNl(bytes, { objective, rowNames, variableNames }));
  const unused = new Set(nl.suffixes.map(({ name }) => `the suffix ${name} has no effect`));
  const warnings = [...nl.warnings, ...unused];
  const outline = outlineOf(nl.outline);
  return { format: 'nl', path, name: nl.name, outline, warnings, nl } as const;
}

function outlineOf({ lower, rowLower, variableNames, rowNames }: NlFile['outline']): Outline {
  return { variables: lower.length, rows: rowLower.length, variableNames, rowNames };
}
