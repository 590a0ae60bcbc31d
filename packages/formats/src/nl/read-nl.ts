import type { CompiledProblem } from '@superbasic/model';
import { compile } from '@superbasic/model/internal';
import { checkSize, decode, type Source } from '../decode.js';
import { counted, FormatError, relaxedWarning } from '../format-error.js';
import { Lines } from '../lines.js';
import { HEADER_LINES, type Header, readHeader } from './header.js';
import { Segments, type Suffix } from './segments.js';
import { BinaryTokens, TextTokens, type Tokens, type Widths } from './tokens.js';

/** Options of `readNl`. */
export interface NlOptions {
  /** Which of the file's objectives to use, counted from 0; -1 for none. By default, the first. */
  objective?: number;
  /** The contents of the .row file: a name on each line, for the rows and then the objectives. */
  rowNames?: Source;
  /** The contents of the .col file. */
  variableNames?: Source;
}

/** What `readNl` returns. `compile` makes a problem of it, and `writeSol` answers it. */
export interface NlFile {
  /** From the comment on the first line, or empty. */
  readonly name: string;
  /** The numbers on the first line, which the .sol file must repeat. */
  readonly amplOptions: readonly number[];
  /** The problem less its functions. */
  readonly outline: {
    readonly lower: ArrayLike<number>;
    readonly upper: ArrayLike<number>;
    readonly rowLower: ArrayLike<number>;
    readonly rowUpper: ArrayLike<number>;
    readonly variableNames?: readonly string[];
    readonly rowNames?: readonly string[];
  };
  readonly suffixes: readonly Suffix[];
  /** What was left out or interpreted, a sentence each. */
  readonly warnings: readonly string[];
  /** The problem as `solve` takes it, with exact derivatives: second ones too, unless refused. */
  compile(options?: { hessian?: boolean }): CompiledProblem;
}

/** By a binary file's first letter, which may be in either case. */
const BINARY_FORMS: Readonly<Record<string, Widths | undefined>> = {
  b: { opcode: 4, integer: 4 },
  z: { opcode: 2, integer: 4 },
  h: { opcode: 2, integer: 8 },
};
const LINE_FEED = 0x0a;

/**
 * Reads a nonlinear problem in AMPL's .nl format, text or binary.
 *
 * @throws {FormatError} with the place and the cause.
 */
export function readNl(source: Source, options: NlOptions = {}): NlFile {
  const warnings: string[] = [];
  const [header, tokens] = openBinary(source) ?? openText(source, warnings);
  const { objective = 0 } = options;
  if (
    objective !== 0 &&
    !(Number.isInteger(objective) && objective >= -1 && objective < header.objectives)
  ) {
    throw new FormatError(`the objective asked for is not among the file's ${header.objectives}`);
  }
  const segments = new Segments(tokens, header, objective);
  const parts = segments.read();
  const statement = {
    variableNames: namesIn(options.variableNames, header.variables, 0, '.col', warnings),
    rowNames: namesIn(options.rowNames, header.rows, header.objectives, '.row', warnings),
    ...parts,
  };
  if (header.integers > 0) warnings.push(relaxedWarning(header.integers));
  if (header.objectives > 1 && options.objective === undefined) {
    warnings.push(`the file has ${header.objectives} objectives, and the first is used`);
  }
  const { graph } = segments.expressions;
  return {
    name: header.name,
    amplOptions: header.amplOptions,
    outline: statement,
    suffixes: segments.suffixes,
    warnings,
    compile: (choices) => compile(graph, statement, choices?.hessian ?? true),
  };
}

function openText(source: Source, warnings: string[]): [Header, Tokens] {
  const lines = new Lines(decode(source));
  const header = readHeader(lines, source.length);
  if (BINARY_FORMS[lines.text[0].toLowerCase()])
    throw new FormatError('a binary .nl file was saved or read as text', 1);
  if (/[\d.]/.test(lines.text.slice(-1))) {
    warnings.push(
      'the last line has no line end: if the file was cut off, its last number is wrong',
    );
  }
  return [header, new TextTokens(lines)];
}

function openBinary(bytes: Source): [Header, Tokens] | undefined {
  if (typeof bytes === 'string') return undefined;
  const widths = BINARY_FORMS[String.fromCharCode(bytes[0]).toLowerCase()];
  if (!widths) return undefined;
  checkSize(bytes);
  let bodyStart = 0;
  for (let line = 0; line < HEADER_LINES; line++) {
    bodyStart = bytes.indexOf(LINE_FEED, bodyStart) + 1 || bytes.length;
  }
  const header = readHeader(new Lines(decode(bytes.subarray(0, bodyStart))), bytes.length);
  return [header, new BinaryTokens(bytes, bodyStart, header.littleEndian, widths)];
}

/** A list of the wrong length was left behind by another model, and its names would mislead. */
function namesIn(
  source: Source | undefined,
  count: number,
  extra: number,
  kind: string,
  warnings: string[],
) {
  if (source === undefined) return undefined;
  const names = decode(source)
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  if (names.length >= count && names.length <= count + extra) return names.slice(0, count);
  warnings.push(
    `the ${kind} file is not used: it has ${counted(names.length, 'name')}, not ${count}`,
  );
  return undefined;
}
