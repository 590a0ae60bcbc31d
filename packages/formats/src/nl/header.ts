import { counted, quoted } from '../format-error.js';
import { limits } from '../limits.js';
import type { Lines } from '../lines.js';
import { CUT_OFF } from './tokens.js';

export const HEADER_LINES = 10;
const BIG_ENDIAN = 2;

/** What we need of the ten lines of text that open every .nl file. */
export interface Header {
  readonly name: string;
  readonly amplOptions: readonly number[];
  readonly variables: number;
  readonly rows: number;
  readonly objectives: number;
  readonly definedVariables: number;
  readonly integers: number;
  readonly jacobianEntries: number;
  readonly gradientEntries: number;
  readonly littleEndian: boolean;
}

/** `size` is that of the whole file, which bounds every honest count. */
export function readHeader(lines: Lines, size: number): Header {
  const checked = (count: number, noun: string) => {
    const claim = `the header claims ${counted(count, noun)}`;
    if (count > limits.dimension)
      throw lines.error(`${claim}, and the limit is ${limits.dimension}`);
    if (count > size) throw lines.error(`${claim}, too many for ${size} bytes: ${CUT_OFF}`);
    // As an integer, since it goes on to bound the loops over the tape.
    return count | 0;
  };
  const refuse = (count: number | undefined, noun: string) => {
    if (count) throw lines.error(`${noun}s are not supported, and the model has ${count}`);
  };

  const { name, amplOptions } = readFirstLine(lines);
  const sizes = counts(lines, 3);
  const variables = checked(sizes[0], 'variable');
  if (variables === 0) throw lines.error('the model has no variables');
  const rows = checked(sizes[1], 'constraint');
  const objectives = checked(sizes[2], 'objective');
  refuse(sizes[5], 'logical constraint');
  refuse(counts(lines, 2)[2], 'complementarity constraint');
  counts(lines, 2); // Network rows
  counts(lines, 2); // Nonlinear variables
  const littleEndian = counts(lines, 2)[2] !== BIG_ENDIAN;
  const integers = total(counts(lines, 2));
  const [jacobianEntries, gradientEntries] = counts(lines, 2);
  counts(lines, 2); // Lengths of names
  const definedVariables = checked(total(counts(lines, 3)), 'defined variable');
  return {
    name,
    amplOptions,
    variables,
    rows,
    objectives,
    definedVariables,
    integers,
    jacobianEntries,
    gradientEntries,
    littleEndian,
  };
}

function readFirstLine(lines: Lines) {
  if (!lines.advance()) throw lines.error('the file is empty');
  const [data, comment] = restOf(lines);
  if (!/^[gbzh]([\d\s]|$)/i.test(data)) {
    throw lines.error(
      `a .nl file starts with "g", "b", "z" or "h" and its options, not ${quoted(data)}`,
    );
  }
  const amplOptions = wordsOf(data.slice(1)).map((word) => lines.numberIn(word));
  return { name: /^\s*problem\s+(\S+)/.exec(comment)?.[1] ?? '', amplOptions };
}

function counts(lines: Lines, least: number): number[] {
  if (!lines.advance()) throw lines.error(`${CUT_OFF} in its header`);
  const words = wordsOf(restOf(lines)[0]);
  const wrong = words.find((word) => !/^\d+$/.test(word));
  if (wrong) throw lines.error(`${quoted(wrong)} in the header is not a count`);
  if (words.length < least) throw lines.error(`this line of the header must have ${least} counts`);
  return words.map(Number);
}

/** The data and the comment. */
function restOf(lines: Lines): string[] {
  const line = lines.text.slice(lines.position, lines.end);
  lines.position = lines.end;
  return `${line}#`.split('#', 2);
}

const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];
const total = (counts: number[]) => counts.reduce((sum, count) => sum + count, 0);
