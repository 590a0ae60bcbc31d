import { parseNumber } from '@superbasic/options-parser';
import { State, type WarmStart } from '@superbasic/sqp';
import type { Layout } from '../layout.js';

/** A basis file that is refused. */
export class BasisError extends Error {
  override readonly name = 'BasisError';

  constructor(
    /** Counted from 1. */
    readonly line: number,
    /** What is wrong, as a sentence without the place. */
    readonly fault: string,
    /** The file is sound, but belongs to another problem. */
    readonly foreign = false,
  ) {
    super(`line ${line}: ${fault}`);
  }
}

export const isNonbasic = (state: number): boolean =>
  state === State.atLower || state === State.atUpper;

/** A value from a basis file. */
export function readValue(text: string, line: number): number {
  const value = parseNumber(text.replace('\u2212', '-'));
  if (value !== undefined && Number.isFinite(value)) return value;
  throw new BasisError(line, `${excerpt(text)} is not a number, such as 3.12665E+00.`);
}

export const excerpt = (text: string): string =>
  `"${text
    .trim()
    .slice(0, 40)
    .replace(/\p{Cc}/gu, '\uFFFD')}"`;

/** The states and values that a basis file builds up. */
export class Partition {
  readonly states: Uint8Array;
  readonly values: Float64Array;

  /** Everything starts nonbasic, at its bound of smaller size. */
  constructor(private readonly layout: Layout) {
    this.states = new Uint8Array(layout.size);
    this.values = new Float64Array(layout.size);
    for (let k = 0; k < layout.size; k++) {
      const upperIsSmaller = Math.abs(layout.upper[k]) < Math.abs(layout.lower[k]);
      this.hold(k, upperIsSmaller ? State.atUpper : State.atLower);
    }
  }

  /** Makes a variable nonbasic at a bound: at the other if that one is infinite, or at 0 if free. */
  hold(k: number, side: number): void {
    const [lower, upper] = [this.layout.lower[k], this.layout.upper[k]];
    const atUpper = upper < Infinity && (side === State.atUpper || lower === -Infinity);
    this.states[k] = atUpper ? State.atUpper : State.atLower;
    this.values[k] = atUpper ? upper : lower > -Infinity ? lower : 0;
  }

  /** Drops surplus basics and superbasics, and makes up missing basics with slacks. */
  balance(superbasicsLimit: number): void {
    const { states, layout } = this;
    let [basics, superbasics] = [0, 0];
    if (layout.objectiveRow >= 0) states[layout.variables + layout.objectiveRow] = State.atLower;
    const wanted = layout.rows - (layout.objectiveRow >= 0 ? 1 : 0);
    for (let k = 0; k < layout.size; k++) {
      const surplus =
        (states[k] === State.basic && ++basics > wanted) ||
        (states[k] === State.superbasic && ++superbasics > superbasicsLimit);
      if (surplus) states[k] = this.values[k] >= layout.upper[k] ? State.atUpper : State.atLower;
    }
    if (layout.objectiveRow >= 0) states[layout.variables + layout.objectiveRow] = State.basic;
    for (let k = layout.variables; k < layout.size && basics < wanted; k++) {
      if (states[k] === State.basic) continue;
      states[k] = State.basic;
      basics++;
    }
  }

  /** The problem's own estimates of the multipliers go with it. */
  warmStart(): WarmStart {
    const { variables, rows, problem } = this.layout;
    return {
      version: 1,
      x: Array.from(this.values.subarray(0, variables)),
      multipliers: Array.from(problem.startMultipliers ?? new Float64Array(rows)),
      states: Array.from(this.states),
    };
  }
}
