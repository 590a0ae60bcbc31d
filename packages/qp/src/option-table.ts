import { InputError } from '@superbasic/sparse-la';
import { nearMiss, plain } from './near-miss.js';

/** The one declaration of an option: its default, the values it allows and what it does. */
export interface OptionSpec<Value> {
  readonly default: Value;
  readonly description: string;
  /** The allowed values, as the end of the sentence "It must be ...". */
  readonly range: string;
  allows(value: unknown): boolean;
}

export type OptionTable = Readonly<Record<string, OptionSpec<unknown>>>;

export type SettingsOf<Table extends OptionTable> = {
  -readonly [Name in keyof Table]: Table[Name]['default'];
};

function numeric(range: string, test: (value: number) => boolean) {
  return (value: number, description: string): OptionSpec<number> => ({
    default: value,
    description,
    range,
    allows: (given) => typeof given === 'number' && test(given),
  });
}

const isWhole = (value: number) => Math.floor(value) === value;

export const option = {
  positive: numeric('a number above 0', (value) => value > 0),
  nonnegative: numeric('a number, 0 or more', (value) => value >= 0),
  fraction: numeric('a number from 0 up to, but not, 1', (value) => value >= 0 && value < 1),
  ratio: numeric('a number, 1 or more', (value) => value >= 1),
  count: numeric('a whole number, 0 or more', (value) => isWhole(value) && value >= 0),
  period: numeric('a whole number, 1 or more', (value) => isWhole(value) && value >= 1),
  /** The first choice is the default. */
  choice: <const Choice>(choices: readonly Choice[], description: string): OptionSpec<Choice> => ({
    default: choices[0],
    description,
    range: `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`,
    allows: (given) => choices.includes(given as Choice),
  }),
};

export function defaultsOf<Table extends OptionTable>(table: Table): SettingsOf<Table> {
  const entries = Object.entries(table).map(([name, spec]) => [name, spec.default]);
  return Object.fromEntries(entries);
}

/** What other libraries call each option, without case or separators. */
const OTHER_NAMES: Readonly<Record<string, RegExp>> = {
  iterationLimit: /^(max(imum|num)?)?(it|iter|iteration|step)s?$/,
  evaluationLimit: /^max(imum)?(n?fev|fun|(f|fun|function)?eval(uation)?s?)$/,
  timeLimit: /^(max(cpu|wall)?time|maxseconds|timeout|tmlim)$/,
  feasibilityTolerance: /^(c|ca|con|constraint|constrviol|feas|feasibility)tol(erance)?$/,
  optimalityTolerance: /^([fgx]|abs|rel|[ar]|opt)?(tol(erance)?|eps)(abs|rel|fun|x)?$/,
  onIteration: /^(callback|verbose|verbosity|disp|display|i?print(level)?|log|onprogress)$/,
  signal: /^abort(signal)?$/,
};

function unknownOption(name: string, known: readonly string[]): InputError {
  const meant = nearMiss(name, known) ?? known.find((key) => OTHER_NAMES[key]?.test(plain(name)));
  const hint = meant ? `. Did you mean ${meant}?` : '';
  return new InputError(`options.${name}`, `is not an option${hint}`);
}

/** The defaults overlaid with what was given. Keys in `others` are not the table's business. */
export function resolveOptions<Table extends OptionTable, Settings extends SettingsOf<Table>>(
  table: Table,
  defaults: Readonly<Settings>,
  given: object,
  others: readonly string[],
): Settings {
  const settings: Record<string, unknown> = { ...defaults };
  for (const name of Object.keys(given)) {
    const value = (given as Record<string, unknown>)[name];
    if (value === undefined || others.includes(name)) continue;
    if (!Object.hasOwn(table, name)) throw unknownOption(name, [...Object.keys(table), ...others]);
    if (!table[name].allows(value)) {
      const shown = typeof value === 'string' ? `"${value}"` : String(value);
      throw new InputError(`options.${name}`, `is ${shown}, but must be ${table[name].range}`);
    }
    settings[name] = value;
  }
  return settings as Settings;
}
