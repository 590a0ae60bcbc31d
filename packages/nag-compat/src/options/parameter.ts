import type { OptionSpec, Settings } from '@superbasic/sqp/internal';
import { optionTable } from '@superbasic/sqp/internal';

/** What defaults may depend on. */
export interface Shape {
  readonly variables: number;
  readonly rows: number;
  readonly nonlinearVariables: number;
}

/** A default that is worked out. `of` gives another parameter's value. NaN means "not known yet". */
export interface Rule {
  readonly text: string;
  value(shape: Shape, of: (keyword: string) => number): number;
}

export interface Range {
  /** The end of the sentence "It must be ...". */
  readonly text: string;
  allows(value: number): boolean;
  /** What replaces a value that is not allowed, where that is not the default. */
  instead?(value: number): number | undefined;
}

/** One setting, under all of its keywords. Its value is always a number. */
export interface Parameter {
  /** Takes the number. For a `choice`, it only names the setting. */
  readonly keyword: string;
  readonly type: 'integer' | 'real' | 'choice' | 'name';
  readonly synonyms?: readonly string[];
  /** Keywords that stand alone, each with the value that it sets. */
  readonly phrases?: Readonly<Record<string, number>>;
  readonly default: number | Rule;
  /**
   * Who acts on it: the solver, the print and basis files, E04VHF and its option routines alone,
   * or nobody.
   */
  readonly scope: 'solver' | 'log' | 'routines' | 'none';
  /** The solver's option, which brings its own range and description. */
  readonly setting?: keyof Settings;
  /** The solver's value for each of ours, where the two differ. */
  readonly codes?: Readonly<Record<number, unknown>>;
  readonly range?: Range;
  readonly description?: string;
}

export const between = (least: number, most: number): Range => ({
  text: `from ${least} to ${most}`,
  allows: (value) => value >= least && value <= most,
});

export const atLeast = (least: number): Range => ({
  text: `${least} or more`,
  allows: (value) => value >= least,
});

const specOf = ({ setting }: Parameter): OptionSpec<unknown> | undefined =>
  setting && optionTable[setting];

export function rangeOf(parameter: Parameter): Range | undefined {
  const { range, codes } = parameter;
  if (range) return range;
  if (codes) {
    const values = Object.keys(codes).map(Number);
    return between(Math.min(...values), Math.max(...values));
  }
  const spec = specOf(parameter);
  return spec && { text: spec.range, allows: spec.allows };
}

export const descriptionOf = (parameter: Parameter): string =>
  parameter.description ?? specOf(parameter)?.description ?? '';

/** The first keyword that sets this value, if one does. */
export const phraseOf = ({ phrases = {} }: Parameter, value: number): string | undefined =>
  Object.keys(phrases).find((phrase) => phrases[phrase] === value);

/** A number as people write it in an options file. */
export function shown(value: number): string {
  const size = Math.abs(value);
  if (Number.isInteger(value) && (size < 1e6 || value % 1000 !== 0)) return String(value);
  const rounded = Number(value.toPrecision(3));
  return size >= 1e-3 && size < 1e6 ? String(rounded) : rounded.toExponential().replace('+', '');
}
