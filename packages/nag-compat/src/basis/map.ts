import { State } from '@superbasic/sqp';
import type { Layout } from '../layout.js';
import { exponential, integer } from '../print/format.js';
import { BasisError, excerpt, isNonbasic, Partition, readValue } from './partition.js';

/** The variables and then the rows. */
export interface SavedBasis {
  readonly states: Uint8Array;
  readonly values: Float64Array;
}

interface Heading {
  readonly iteration: number;
  readonly status: string;
  readonly ninf: number;
  readonly sinf: number;
  readonly objective: number;
}

const DIGITS_TO_A_LINE = 80;

/** A run that stops at an interior point has no basis yet, so slacks make up the number. */
function withFullBasis(given: Uint8Array, rows: number): Uint8Array {
  const states = given.slice();
  let lacking = rows - states.filter((state) => state === State.basic).length;
  for (let k = states.length - 1; lacking > 0; k--) {
    if (states[k] !== State.basic) lacking--;
    states[k] = State.basic;
  }
  return states;
}

/** A New or Backup basis file. Basic variables get their values too, which a nonlinear run needs. */
export function writeBasisMap(
  layout: Layout,
  { states: given, values }: SavedBasis,
  heading: Heading,
): string {
  const states = withFullBasis(given, layout.rows);
  const { iteration, status, ninf, sinf, objective } = heading;
  const merit =
    ninf > 0 ? `SINF${exponential(sinf, 12, 20)}` : `OBJ ${exponential(objective, 12, 20)}`;
  const superbasics = states.filter((state) => state === State.superbasic).length;
  const sizes = `M=${integer(layout.rows, 6)} N=${integer(layout.variables, 6)} SB=${integer(superbasics, 5)}`;
  const lines = [
    `${layout.name} ITN${integer(iteration, 8)}    ${status.padEnd(12)}  NINF${integer(ninf, 6)}      ${merit}`,
    `OBJ=         RHS=         RNG=         BND=         ${sizes}`,
  ];
  for (let k = 0; k < layout.size; k += DIGITS_TO_A_LINE) {
    lines.push(states.subarray(k, k + DIGITS_TO_A_LINE).join(''));
  }
  values.forEach((value, k) => {
    const bound = states[k] === State.atUpper ? layout.upper[k] : layout.lower[k];
    const wanted =
      k < layout.variables
        ? !isNonbasic(states[k]) || value !== bound
        : states[k] === State.superbasic;
    if (wanted)
      lines.push(integer(k + 1, 8) + exponential(Number.isFinite(value) ? value : 0, 14, 24));
  });
  return `${lines.join('\n')}\n${integer(0, 8)}\n`;
}

/** One line that is not blank, with its number. */
export interface Line {
  readonly line: number;
  readonly text: string;
}

/** Reads an Old basis file. A basic variable that it gives no value keeps the problem's start. */
export function readBasisMap(layout: Layout, records: readonly Line[]): Partition {
  const { variables: n } = layout;
  let next = 1;
  const take = (wanted: string): Line => {
    if (next < records.length) return records[next++];
    throw new BasisError(records[next - 1].line, `The file ends before ${wanted}.`);
  };

  const sizes = take('the line with M= and N=');
  const m = rowsIn(layout, sizes);
  if (m === undefined) {
    throw new BasisError(sizes.line, 'This is not a basis map: its second line has no M= and N=.');
  }

  const size = n + m;
  const omitted = m < layout.rows ? n + layout.objectiveRow : size;
  const placeOf = (index: number) => (index < omitted ? index : index + 1);

  const partition = new Partition(layout);
  let [k, basics] = [0, 0];
  while (k < size) {
    const { line, text } = take(`all ${size} states are given`);
    const digits = text.trim();
    if (!/^[0-3]+$/.test(digits) || k + digits.length > size) {
      throw new BasisError(
        line,
        `${excerpt(digits)} is not the rest of the ${size} states, each a digit from 0 to 3.`,
      );
    }
    for (const digit of digits) {
      const state = Number(digit);
      if (isNonbasic(state)) partition.hold(placeOf(k), state);
      else {
        partition.states[placeOf(k)] = state;
        partition.values[placeOf(k)] = k < n ? layout.problem.start[k] : 0;
      }
      if (state === State.basic) basics++;
      k++;
    }
  }
  if (basics !== m) {
    throw new BasisError(records[next - 1].line, `${basics} states are basic (3), but M is ${m}.`);
  }

  for (;;) {
    const { line, text } = take('the index 0 that closes its values');
    const [first, value, ...rest] = text.trim().split(/\s+/);
    const index = /^\d+$/.test(first) ? Number(first) : Number.NaN;
    if (index === 0) return partition;
    if (!(index <= size) || value === undefined || rest.length > 0) {
      throw new BasisError(line, `${excerpt(text)} is not an index from 1 to ${size} and a value.`);
    }
    partition.values[placeOf(index - 1)] = readValue(value, line);
  }
}

/** The M= of a line, if it has one. A file whose M= and N= are another problem's is refused. */
export function rowsIn(layout: Layout, { line, text }: Line): number | undefined {
  const { rows, variables, objectiveRow, problem } = layout;
  const sizes = /\bM=\s*(\d+)\s*N=\s*(\d+)/i.exec(text);
  if (!sizes) return undefined;
  const [m, n] = [Number(sizes[1]), Number(sizes[2])];
  // NAG does not count an objective row that has no entry in A.
  const mayOmit = objectiveRow >= 0 && !Array.from(problem.cost ?? []).some(Boolean);
  if (n === variables && (m === rows || (mayOmit && m === rows - 1))) return m;
  const fault = `The file is for a problem with ${sizes[1]} rows and ${sizes[2]} variables, but this one has ${rows} and ${variables}.`;
  throw new BasisError(line, fault, true);
}
