import {
  type Block,
  type Diagnostic,
  type Option,
  parseBlock,
  parseLine,
} from '@superbasic/options-parser';
import type { Settings } from '@superbasic/sqp/internal';
import {
  defaultText,
  type Meaning,
  parameters,
  placeOf,
  solverDefaultText,
  vocabulary,
} from './keywords.js';
import { descriptionOf, type Parameter, rangeOf, type Shape, shown } from './parameter.js';

/** There are at most as many superbasics as nonlinear variables, plus one. */
const MANY_SUPERBASICS = 300;

/** An array of numbers, plain or typed, that a routine may write to. */
export type Numbers = { [index: number]: number; readonly length: number };

/** Where a parameter's value comes from. */
const Origin = { default: 0, user: 1, lastSolve: 2 } as const;

const UNKNOWN: Shape = { variables: NaN, rows: NaN, nonlinearVariables: NaN };

/**
 * The options that have been set. They live in two arrays, with an entry for each parameter: one
 * has its origin and the other its value.
 */
export class OptionSet {
  readonly #origins: Numbers;
  readonly #values: Numbers;
  /** Whether E04VHF will run with them, rather than the solver with its own defaults. */
  readonly #forRoutines: boolean;

  constructor(iw?: Numbers, rw?: Numbers) {
    this.#origins = iw ?? new Uint8Array(parameters.length);
    this.#values = rw ?? new Float64Array(parameters.length);
    this.#forRoutines = iw !== undefined;
  }

  /** Sets the options of a file's first block, or none if a diagnostic is an error. */
  readFile(source: string | Uint8Array): Diagnostic[] {
    const block = parseBlock(source, vocabulary);
    const diagnostics = this.applyBlock(block);
    const next = block.fault ? undefined : parseBlock(source, vocabulary, block.nextLine);
    if (next?.lines.length) {
      const message = 'Only the first block is read. Another follows this End.';
      const span = { line: block.nextLine - 1, column: 1, length: block.lines.at(-1)?.length ?? 0 };
      diagnostics.push({ severity: 'note', ...span, message });
    }
    return diagnostics;
  }

  /** Sets one option from a line such as `Major iterations 50`, unless a diagnostic is an error. */
  readLine(text: string): Diagnostic[] {
    const { option, error } = parseLine(text, vocabulary);
    return error ? [error] : option ? this.apply(option) : [];
  }

  /** The solver's options that have been set, and no others. */
  solverOptions(): Partial<Settings> {
    const options = this.#settings((parameter) => this.given(parameter.keyword));
    const direction = this.given('Direction');
    return direction === undefined ? options : { ...options, feasiblePoint: direction === 2 };
  }

  /** True after `Maximize` and false after `Minimize`. Otherwise the problem's own sense holds. */
  get maximize(): boolean | undefined {
    const direction = this.given('Direction');
    return direction === undefined || direction === 2 ? undefined : direction === 1;
  }

  /** The solver's options for E04VHF: those that have been set, over NAG's defaults. */
  nagOptions(shape: Shape): Partial<Settings> {
    const options = this.#settings((parameter) => this.value(parameter.keyword, shape));
    // A dense reduced Hessian, and one change of basis at a time, suit only so many superbasics.
    const isLarge =
      shape.nonlinearVariables > MANY_SUPERBASICS && this.given('QPSolver') === undefined;
    const qpMethod = isLarge ? 'auto' : 'active-set';
    return { ...options, method: 'sqp', hessian: 'quasi-newton', qpMethod, restartLimit: 0 };
  }

  #settings(chosen: (parameter: Parameter) => number | undefined): Partial<Settings> {
    const options: Record<string, unknown> = {};
    for (const parameter of parameters) {
      const value = parameter.setting && chosen(parameter);
      if (!parameter.setting || value === undefined) continue;
      options[parameter.setting] = parameter.codes?.[value] ?? value;
    }
    return options;
  }

  /** The value that the user set, if any. */
  given(keyword: string): number | undefined {
    const place = placeOf(keyword);
    return this.#origins[place] === Origin.user ? this.#values[place] : undefined;
  }

  /** The parameters of one scope that the user set. */
  givenIn(scope: Parameter['scope']): string[] {
    const keywords = parameters.filter((one) => one.scope === scope).map((one) => one.keyword);
    return keywords.filter((keyword) => this.given(keyword) !== undefined);
  }

  /** The value that the user set, or else the default: NaN if that needs a shape and has none. */
  value(keyword: string, shape = UNKNOWN): number {
    const rule = parameters[placeOf(keyword)].default;
    const given = this.given(keyword);
    if (given !== undefined) return given;
    return typeof rule === 'number' ? rule : rule.value(shape, (other) => this.value(other, shape));
  }

  /** As `value`, but a default that depends on the problem is that of the last solve. */
  current(keyword: string): number {
    const value = this.value(keyword);
    const place = placeOf(keyword);
    const known = Number.isNaN(value) && this.#origins[place] === Origin.lastSolve;
    return known ? this.#values[place] : value;
  }

  /** Records the defaults that a solve worked out, and those that its arguments gave. */
  remember(shape: Shape, fromArguments: Readonly<Record<string, number>>): void {
    const sticky = this.value('Sticky parameters') === 1;
    parameters.forEach(({ keyword, default: rule }, place) => {
      if (typeof rule === 'number' || this.#origins[place] === Origin.user) return;
      const argument = fromArguments[keyword];
      this.#values[place] = argument ?? this.value(keyword, shape);
      this.#origins[place] = sticky && argument === undefined ? Origin.user : Origin.lastSolve;
    });
  }

  reset(): void {
    for (let place = 0; place < parameters.length; place++) {
      this.#origins[place] = Origin.default;
      this.#values[place] = 0;
    }
  }

  /** Sets all of a block, or nothing if it is refused. Its notes come back in either case. */
  applyBlock(block: Block<Meaning>): Diagnostic[] {
    const target = block.fault ? this.#scratch() : this;
    const notes = block.options.flatMap((option) => target.apply(option));
    return [...block.diagnostics, ...notes].sort((a, b) => a.line - b.line);
  }

  #scratch(): OptionSet {
    if (!this.#forRoutines) return new OptionSet();
    return new OptionSet(new Uint8Array(parameters.length), new Float64Array(parameters.length));
  }

  /** Sets one option, and returns notes on whatever was not taken as it stands. */
  apply({ keyword, value: given, line, column, length }: Option<Meaning>): Diagnostic[] {
    const { parameter, value: fixed } = keyword.meaning;
    const value = fixed ?? (typeof given === 'number' ? given : undefined);
    const note = (text: string): Diagnostic[] => [
      { severity: 'note', line, column, length, message: `"${keyword.phrase}" ${text}` },
    ];
    if (parameter.keyword === 'Defaults') {
      this.reset();
      return [];
    }
    this.#store(parameter, value);
    if (parameter.scope === 'none') return note(`has no effect. ${descriptionOf(parameter)}`);
    if (parameter.scope === 'routines' && !this.#forRoutines) {
      return note('has no effect here. It acts only in the routine E04VHF.');
    }
    if (keyword.phrase === 'Hot start') return note('is taken as "Warm start".');

    const range = rangeOf(parameter);
    if (value === undefined || !range || range.allows(value)) return [];
    const instead = range.instead?.(value);
    this.#store(parameter, instead);
    const used = instead === undefined ? `The default, ${this.#default(parameter)},` : instead;
    return note(`is ${value}, but must be ${range.text}. ${used} is used instead.`);
  }

  #default(parameter: Parameter): string {
    if (parameter.setting && !this.#forRoutines) return solverDefaultText(parameter);
    const value = this.value(parameter.keyword);
    return Number.isNaN(value) ? defaultText(parameter) : shown(value);
  }

  #store({ keyword }: Parameter, value: number | undefined): void {
    const place = placeOf(keyword);
    this.#origins[place] = value === undefined ? Origin.default : Origin.user;
    this.#values[place] = value ?? 0;
  }
}
