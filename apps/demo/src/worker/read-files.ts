import { FormatError, type NlFile, readMps, readNl } from '@superbasic/formats';
import { asNonlinear, crossedBounds, formatOf } from '@superbasic/formats/internal';
import type { Model } from '@superbasic/model';
import type { Problem } from '@superbasic/sqp';
import { bytesOf } from '../file-bytes.js';

export interface Statement {
  readonly name: string;
  readonly problem: Problem;
  /** The model that states the problem, if there is one. */
  readonly model?: Model;
  readonly warnings: readonly string[];
}

const hasEnding = (file: File, ending: string) =>
  new RegExp(`\\.(${ending})(\\.gz)?$`, 'i').test(file.name);

/** Reads a problem, with the .row and .col files that may come with it. */
export async function readFiles(files: readonly File[]): Promise<Statement> {
  const problems = files.filter((file) => !hasEnding(file, 'row|col'));
  if (problems.length === 0) throw new Error('Give the .nl file together with its names.');
  if (problems.length > 1) throw new Error(`Give one problem at a time, not ${problems.length}.`);
  const [file] = problems;
  const bytes = await bytesOf(file);
  const [rowNames, variableNames] = await Promise.all(
    ['row', 'col'].map((ending) => {
      const names = files.find((other) => hasEnding(other, ending));
      return names && bytesOf(names);
    }),
  );

  const format = formatOf(file.name, bytes);
  if (format === 'model') {
    throw new Error(`${file.name}: model text is at most 4 MiB, and takes no .row or .col file.`);
  }
  try {
    if (format === 'nl') {
      const { name, outline, compile, warnings } = readNl(bytes, { rowNames, variableNames });
      checkOutline(file, outline);
      return { name, problem: compile(), warnings };
    }
    const { name, problem, warnings } = readMps(bytes);
    checkOutline(file, problem);
    return { name, problem: asNonlinear(problem), warnings };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const place = error.line === undefined ? '' : `, line ${error.line}`;
    throw new Error(`${file.name}${place}: ${error.fault}.`);
  }
}

function checkOutline(file: File, outline: NlFile['outline']): void {
  const fault = outline.lower.length ? crossedBounds(outline) : 'It has no variables.';
  if (fault) throw new Error(`${file.name}: ${fault}`);
}
