import type { NlFile } from './read-nl.js';
import { REAL_SUFFIX, SUFFIX_TARGETS, type Suffix } from './segments.js';

/** What a .sol file tells the modelling system. */
export interface SolContents {
  /** Shown to the user. It may have several lines. */
  readonly message: string;
  /** AMPL's `solve_result_num`: 0 solved, 100 doubtful, 200 infeasible, 300 unbounded, 400 a limit, 500 failure. */
  readonly code: number;
  readonly x?: ArrayLike<number>;
  /** For each row, the rate at which the optimum changes with its bound. */
  readonly multipliers?: ArrayLike<number>;
  /** The objective that was used, counted from 0. */
  readonly objective?: number;
  /** Further values, such as the multipliers of the bounds. They are written as real numbers. */
  readonly suffixes?: readonly Suffix[];
}

const USUAL_OPTIONS = [3, 1, 1, 0];
/** This value of the second option means that a tolerance follows the options. */
const HAS_TOLERANCE = 3;

/** The text of the .sol file that answers `file`. A vector that is not all finite is left out. */
export function writeSol(file: NlFile, solution: SolContents): string {
  const [given] = file.amplOptions;
  const isUsable = given >= 3 && file.amplOptions.length > given;
  const [count, ...values] = isUsable ? file.amplOptions : USUAL_OPTIONS;
  const tolerance = values[1] === HAS_TOLERANCE ? [values[count] ?? 0] : [];
  const [multipliers, x] = [finite(solution.multipliers), finite(solution.x)];
  // A blank line ends the message, and some readers take it to end at the word "Options".
  const message = solution.message
    .split(/[\r\n]+/)
    .filter((line) => !/^\s*(Options\s*)?$/.test(line));
  const lines = [
    message.join('\n') || ' ',
    '',
    'Options',
    count + 2 * tolerance.length,
    ...values.slice(0, count),
    file.outline.rowLower.length,
    multipliers.length,
    file.outline.lower.length,
    x.length,
    ...tolerance,
    ...multipliers,
    ...x,
    `objno ${solution.objective ?? 0} ${solution.code}`,
    ...(solution.suffixes ?? []).flatMap(suffixLines),
  ];
  return `${lines.join('\n')}\n`;
}

function suffixLines({ name, on, values }: Suffix): string[] {
  if (finite([...values.values()]).length === 0) return [];
  const word = name.replace(/[^!-~]/g, '_');
  // The length of the name counts the zero byte that ends it in C.
  const head = `suffix ${SUFFIX_TARGETS.indexOf(on) + REAL_SUFFIX} ${values.size} ${word.length + 1} 0 0`;
  return [head, word, ...Array.from(values, ([index, value]) => `${index} ${value}`)];
}

function finite(vector: ArrayLike<number> = []): number[] {
  const values = Array.from(vector);
  return values.every(Number.isFinite) ? values : [];
}
