import { InputError } from '@superbasic/sparse-la';
import { type Options, type Result, solve, solveAsync } from '@superbasic/sqp';
import type { CompiledProblem } from '../compile.js';
import type { Posed } from '../hiding/hidden-model.js';
import { combined } from '../hiding/tighten.js';
import { Fitting } from '../squares/fitting.js';
import { Builder } from '../text/builder.js';
import { ModelText } from '../text/model-text.js';
import { Parser, type Syntax } from '../text/parser.js';
import { buildRelation } from '../text/relation.js';
import { Scanner } from '../text/scanner.js';
import { checkKeys, checkList, checkObject, entryOf, shapeOf } from './arguments.js';
import type { Start } from './by-name.js';
import { Definition } from './definition.js';
import { addUp, describe, Expression, nodeOf, type Operand, type Relation } from './expression.js';
import type {
  Constraint,
  Each,
  EachOfMany,
  Parameter,
  Scope,
  Shaped,
  Variable,
  VariableOptions,
} from './items.js';
import { addAll, type Nested } from './lists.js';
import { type Solution, solutionOf } from './solution.js';

/** Options of the methods that take a formula. */
export interface FormulaOptions {
  /** Names for the formula, such as a loop's counter or an array of data. */
  where?: Scope;
}

/** Options of `Model.constraint`. */
export interface ConstraintOptions extends FormulaOptions {
  /** For messages. By default `#0`, `#1` and so on. */
  name?: string;
}

/** Options of `Model.solve`: the solver's, and a start. */
export interface SolveOptions extends Options {
  /** For this solve only. Variables that it does not name keep their own starts. */
  start?: Start;
}

/** A model's parts, each in the order in which they were added. */
export interface Contents {
  readonly variables: readonly Variable[];
  readonly parameters: readonly Parameter[];
  readonly constraints: readonly Constraint[];
}

const VARIABLE_KEYS = ['lower', 'upper', 'start'];
const KEPT_FORMULAS = 64;

/**
 * An optimisation problem, stated in formulas or expressions. It finds its own derivatives.
 *
 * Misuse throws an `InputError`, or a `FormulaError` if it is in text, and changes nothing.
 */
export class Model {
  private readonly definition = new Definition();
  /** So that a formula in a loop is parsed once. */
  private readonly parsed = new Map<string, Syntax>();

  /**
   * An empty model, or the one that `text` states. The numbers and arrays in `where` are copied and
   * become names of the model. One that the text declares as a `param` is that parameter's value.
   */
  constructor(text = '', options: FormulaOptions = {}) {
    checkKeys(options, ['where']);
    new ModelText(this.definition, checkedText(text, 'text'), options.where).read();
  }

  get contents(): Contents {
    const { variables, parameters, constraints } = this.definition;
    return { variables, parameters, constraints };
  }

  /** Adds an unknown, which formulas know by its name. */
  variable(name: string, options: VariableOptions = {}): Variable {
    const { definition } = this;
    definition.checkNewName(name);
    checkKeys(options, VARIABLE_KEYS);
    const variable = definition.addVariable(name, definition.checkVariable(name, options));
    definition.nameVariables(name, variable);
    return variable;
  }

  /** Nested arrays with a size for each index, whose entries are `name[0][0]` and so on. */
  variables<const Shape extends readonly [number, ...number[]]>(
    name: string,
    count: Shape,
    options?: VariableOptions<EachOfMany>,
  ): Shaped<Variable, Shape>;
  /** An array, whose entries are `name[0]`, `name[1]` and so on in formulas. */
  variables(name: string, count: number, options?: VariableOptions<Each>): Variable[];
  variables(
    name: string,
    count: number | readonly number[],
    options: VariableOptions<EachOfMany> = {},
  ): Nested<Variable> {
    const { definition } = this;
    definition.checkNewName(name);
    checkKeys(options, VARIABLE_KEYS);
    const shape = shapeOf(count);
    const lower = entryOf(options.lower, 'lower', shape);
    const upper = entryOf(options.upper, 'upper', shape);
    const start = entryOf(options.start, 'start', shape);
    const added = addAll(
      name,
      shape,
      (fullName, at) =>
        definition.checkVariable(fullName, {
          lower: lower(at),
          upper: upper(at),
          start: start(at),
        }),
      (fullName, checked) => definition.addVariable(fullName, checked),
    );
    definition.nameVariables(name, added());
    return added();
  }

  /** Adds a number that may be changed between solves. */
  parameter(name: string, value: number): Parameter {
    this.definition.checkNewName(name);
    return this.declare(name, this.definition.addParameters(() => name, [value])[0]);
  }

  /** An array of them. */
  parameters(name: string, values: ArrayLike<number>): Parameter[] {
    this.definition.checkNewName(name);
    checkList(values, 'values');
    const added = this.definition.addParameters((k) => `${name}[${k}]`, values);
    return [...this.declare(name, added)];
  }

  /** A formula as an expression, to be used in others. */
  expression(formula: string, options: FormulaOptions = {}): Expression {
    return this.own(this.operand(checkedText(formula, 'formula'), options), 'formula');
  }

  /** Of any number of terms, even none. */
  sum(terms: ArrayLike<Operand>): Expression {
    checkList(terms, 'terms');
    return this.own(addUp(Array.from(terms)), 'terms');
  }

  /** Sets the objective, in place of any earlier one. Without one, any feasible point will do. */
  minimize(objective: Operand | string, options: FormulaOptions = {}): void {
    this.definition.setObjective(this.operand(objective, options), false);
  }

  /** The same, for an objective that is to be as large as possible. */
  maximize(objective: Operand | string, options: FormulaOptions = {}): void {
    this.definition.setObjective(this.operand(objective, options), true);
  }

  /** Adds a row, from a formula such as `x^2 + y^2 <= 1` or from `atMost` and its kin. */
  constraint(relation: Relation | string, options: ConstraintOptions = {}): Constraint {
    checkKeys(options, ['name', 'where']);
    const { definition } = this;
    const name = options.name === undefined ? undefined : checkedText(options.name, 'name');
    if (typeof relation === 'string') {
      const builder = new Builder(definition, relation, options.where);
      const syntax = this.parse(relation);
      return builder.at(syntax, () =>
        definition.addConstraint(buildRelation(builder, syntax), name),
      );
    }
    return definition.addConstraint(
      checkedRelation(relation, 'the constraint', 'a formula or '),
      name,
    );
  }

  /** Adds a row for each combination of indices. They are named `name[0][0]` and so on. */
  constraints<const Shape extends readonly [number, ...number[]]>(
    name: string,
    count: Shape,
    relation: (...indices: number[]) => Relation,
  ): Shaped<Constraint, Shape>;
  /** The same, with one index. */
  constraints(name: string, count: number, relation: (index: number) => Relation): Constraint[];
  constraints(
    name: string,
    count: number | readonly number[],
    relation: (...indices: number[]) => Relation,
  ): Nested<Constraint> {
    const { definition } = this;
    if (typeof relation !== 'function') {
      throw new InputError('relation', `is ${describe(relation)}, not a function of the indices`);
    }
    return addAll(
      checkedText(name, 'name'),
      shapeOf(count),
      (fullName, at) => {
        const checked = checkedRelation(relation(...at), fullName);
        definition.checkRelation(checked, fullName);
        return checked;
      },
      (fullName, checked) => definition.addConstraint(checked, fullName),
    )();
  }

  /** To go on from an earlier solution, pass its `warmStart` among the options. */
  solve(options: SolveOptions = {}): Solution {
    const [posed, finish, fitting] = this.begin(options);
    if (fitting) return finish(fitting.solve());
    const result = solve(posed.problem, posed.options);
    const tighter = posed.tighten?.(result, posed.options);
    return finish(tighter ? combined(result, solve(posed.problem, tighter), posed) : result);
  }

  /** The same, but it lets other work run, and so an abort signal can stop it. */
  async solveAsync(options: SolveOptions = {}): Promise<Solution> {
    const [posed, finish, fitting] = this.begin(options);
    if (fitting) return finish(await fitting.solveAsync());
    const result = await solveAsync(posed.problem, posed.options);
    const tighter = posed.tighten?.(result, posed.options);
    return finish(
      tighter ? combined(result, await solveAsync(posed.problem, tighter), posed) : result,
    );
  }

  /** The model as `solve` of `@superbasic/sqp` takes it, with the parameters as they are now. */
  problem(): CompiledProblem {
    return this.definition.problem(this.definition.parameterValues(), true);
  }

  /** @internal What the solver is given, how its result is read, and any descent that goes first. */
  begin(options: SolveOptions): [Posed, (result: Result) => Solution, Fitting | undefined] {
    const began = performance.now();
    const { definition } = this;
    if (definition.variables.length + definition.parameterValues().length === 0)
      throw new InputError('model', 'is empty, so there is nothing to solve');
    const parameters = definition.parameterValues();
    const read = {
      operand: (formula: string) => this.operand(formula, {}),
      entries: (formula: string) => {
        const [builder, syntax] = [new Builder(definition, formula), this.parse(formula)];
        return builder.flattened(builder.binding(syntax), syntax);
      },
    };
    const posed = definition.pose(parameters, withoutStart(options), options.start);
    const timed = { ...posed, options: timedFrom(began, posed.options) };
    const squares = definition.squares();
    return [
      timed,
      (result) => solutionOf(result, posed, definition, parameters, read, squares),
      squares && Fitting.of(squares, timed, parameters),
    ];
  }

  private own(operand: Operand, argument: string): Expression {
    const { graph } = this.definition;
    return new Expression(graph, nodeOf(graph, operand, argument));
  }

  private declare<Item extends Operand | Operand[]>(name: string, item: Item): Item {
    this.definition.names.set(name, item);
    return item;
  }

  private operand(given: Operand | string, options: FormulaOptions): Operand {
    checkKeys(options, ['where']);
    if (typeof given !== 'string') return given;
    return new Builder(this.definition, given, options.where).operand(this.parse(given));
  }

  private parse(formula: string): Syntax {
    const syntax = this.parsed.get(formula) ?? new Parser(new Scanner(formula)).whole();
    if (this.parsed.size === KEPT_FORMULAS) this.parsed.clear();
    this.parsed.set(formula, syntax);
    return syntax;
  }
}

function withoutStart(options: SolveOptions): Options {
  checkObject(options, 'options');
  if (!('start' in options)) return options;
  const { start, ...rest } = options;
  if (start !== undefined && rest.warmStart !== undefined) {
    throw new InputError(
      'options.start',
      'cannot go with options.warmStart, which has its own point',
    );
  }
  return rest;
}

/** The set-up of derivatives counts against the time limit. */
function timedFrom(startedAt: number, options: Options): Options {
  return options.timeLimit === undefined ? options : Object.assign({ startedAt }, options);
}

function checkedText(text: unknown, argument: string): string {
  if (typeof text === 'string') return text;
  throw new InputError(argument, `is ${describe(text)}, not a string`);
}

function checkedRelation(relation: Relation, argument: string, orElse = ''): Relation {
  if (relation?.body !== undefined) return relation;
  const wanted = `${orElse}the result of atMost, atLeast, equals or between`;
  throw new InputError(argument, `is ${describe(relation)}, not ${wanted}`);
}
