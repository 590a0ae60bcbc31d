import { InputError } from '@superbasic/sparse-la';
import type { Options } from '@superbasic/sqp';
import { type CompiledProblem, Functions } from '../compile.js';
import { Graph, type Node } from '../graph/graph.js';
import { NONE } from '../graph/split.js';
import { valueAt } from '../graph/value.js';
import type { HiddenModel, ModelData, Posed } from '../hiding/hidden-model.js';
import { Hiding } from '../hiding/hiding.js';
import { type Squares, squaresOf } from '../squares/squares.js';
import { ConstraintIndex, type Start, startFrom } from './by-name.js';
import {
  checkOperand,
  describe,
  hasVariables,
  nodeOf,
  type Operand,
  type Relation,
} from './expression.js';
import {
  type Binding,
  type Constraint,
  Parameter,
  Variable,
  type VariableOptions,
} from './items.js';
import type { Nested } from './lists.js';

const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const RESERVED = ['and', 'or', 'not', 'in'];

/** All that a model has been told, by code or by text. An addition that is refused leaves no trace. */
export class Definition {
  readonly graph = new Graph();
  readonly names = new Map<string, Binding>();
  /** Those of the names that were declared as variables. */
  readonly variablesByName = new Map<string, Nested<Variable>>();
  readonly variables: Variable[] = [];
  readonly parameters: Parameter[] = [];
  readonly constraints: Constraint[] = [];
  readonly constraintIndex = new ConstraintIndex(this.constraints);
  private readonly lower: Operand[] = [];
  private readonly upper: Operand[] = [];
  private readonly start: Operand[] = [];
  private readonly rows: Node[] = [];
  private readonly rowLower: Operand[] = [];
  private readonly rowUpper: Operand[] = [];
  private objective = NONE;
  private maximize = false;
  /** Kept until a variable, a row or the objective changes. */
  private functions: Functions | undefined = undefined;
  private hidden: Hiding | undefined = undefined;
  private seen: { squares: Squares | undefined } | undefined = undefined;

  checkNewName(name: string): void {
    if (typeof name !== 'string' || !NAME.test(name)) {
      const rule = 'a letter or _ followed by letters, digits and _';
      throw new InputError('the name', `${describe(name)} is not ${rule}`);
    }
    if (RESERVED.includes(name)) throw new InputError('the name', `"${name}" is a reserved word`);
    if (this.names.has(name)) throw new InputError('the name', `"${name}" is already in use`);
  }

  /** The options with their defaults. */
  checkVariable(name: string, options: VariableOptions): Required<VariableOptions> {
    const { lower = -Infinity, upper = Infinity, start = 0 } = options;
    this.checkBounds(name, lower, upper);
    this.checkData(start, 'start', name);
    if (start === Infinity || start === -Infinity) {
      throw new InputError(`the start of ${name}`, 'is infinite');
    }
    return { lower, upper, start };
  }

  addVariable(name: string, checked: Required<VariableOptions>): Variable {
    const variable = new Variable(this.graph, name, this.variables.length);
    this.variables.push(variable);
    this.lower.push(checked.lower);
    this.upper.push(checked.upper);
    this.start.push(checked.start);
    this.functions = this.hidden = this.seen = undefined;
    return variable;
  }

  nameVariables(name: string, declared: Nested<Variable>): void {
    this.names.set(name, declared);
    this.variablesByName.set(name, declared);
  }

  addParameters(nameOf: (k: number) => string, values: ArrayLike<number>): Parameter[] {
    const { graph, parameters } = this;
    const added = Array.from(
      values,
      (value, k) => new Parameter(graph, nameOf(k), parameters.length + k, value),
    );
    for (const parameter of added) parameters.push(parameter);
    return added;
  }

  checkRelation(relation: Relation, name: string): void {
    this.checkBounds(name, relation.lower, relation.upper);
    checkOperand(relation.body, 'the constraint', undefined, this.graph);
  }

  addConstraint(relation: Relation, name = `#${this.rows.length}`): Constraint {
    this.checkRelation(relation, name);
    const { lower, body, upper } = relation;
    const constraint = { name, index: this.rows.length, body };
    this.rows.push(nodeOf(this.graph, body, 'the constraint'));
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
    this.constraints.push(constraint);
    this.functions = this.hidden = this.seen = undefined;
    return constraint;
  }

  setObjective(objective: Operand, maximize: boolean): void {
    this.objective = nodeOf(this.graph, objective, 'the objective');
    this.maximize = maximize;
    this.functions = this.hidden = this.seen = undefined;
  }

  parameterValues(): number[] {
    return this.parameters.map((parameter) => parameter.value);
  }

  /** In the user's variables and rows. */
  problem(parameters: readonly number[], hessian: boolean): CompiledProblem {
    return this.compiled().problem(this.data(parameters), hessian);
  }

  /** As it is best solved, which may be with hidden variables and rows. */
  pose(parameters: readonly number[], options: Options, start?: Start): Posed {
    const hessian = options.hessian !== 'quasi-newton';
    const data = this.data(parameters, start);
    const posed = this.reformulated(data)?.pose(data, hessian, options);
    if (posed) return posed;
    const { graph, objective, rows } = this;
    const functions = this.compiled();
    return {
      problem: functions.problem(data, hessian),
      options,
      source: { graph, objective, rows, problem: () => functions.problem(data, true) },
      restore: (result) => result,
    };
  }

  /** The objective, if it is a sum of squares that is to be least. */
  squares(): Squares | undefined {
    if (this.objective === NONE || this.maximize) return undefined;
    this.seen ??= { squares: squaresOf(this.graph, this.variables.length, this.objective) };
    return this.seen.squares;
  }

  /** The lower and upper bounds of a variable or a row, with `NONE` for a number. */
  boundNodes(isRow: boolean, index: number): [Node, Node] {
    const node = (bound: Operand) => (typeof bound === 'number' ? NONE : bound.node);
    const [lower, upper] = isRow ? [this.rowLower, this.rowUpper] : [this.lower, this.upper];
    return [node(lower[index]), node(upper[index])];
  }

  private compiled(): Functions {
    this.functions ??= new Functions(this.graph, this.variables.length, this.objective, this.rows);
    return this.functions;
  }

  private reformulated(data: ModelData): HiddenModel | undefined {
    const { graph, variables, objective, rows } = this;
    this.hidden ??= new Hiding(graph, variables.length, objective, rows);
    return this.hidden.modelFor(data);
  }

  private data(parameters: readonly number[], start?: Start): ModelData {
    const { graph, variables, constraints } = this;
    const numbers = (operands: Operand[], what: string, owners: { name: string }[]) =>
      operands.map((operand, k) => {
        if (typeof operand === 'number') return operand;
        const value = valueAt(
          graph,
          operand.node,
          () => Number.NaN,
          (index) => parameters[index],
        );
        if (!Number.isNaN(value)) return value;
        throw new InputError(`the ${what} of ${owners[k].name}`, 'is NaN for these parameters');
      });
    const ownStart = numbers(this.start, 'start', variables);
    return {
      start: start === undefined ? ownStart : startFrom(start, ownStart, this.variablesByName),
      lower: numbers(this.lower, 'lower bound', variables),
      upper: numbers(this.upper, 'upper bound', variables),
      rowLower: numbers(this.rowLower, 'lower bound', constraints),
      rowUpper: numbers(this.rowUpper, 'upper bound', constraints),
      maximize: this.maximize,
      variableNames: variables.map(({ name }) => name),
      rowNames: constraints.map(({ name }) => name),
      parameters,
    };
  }

  private checkBounds(owner: string, lower: Operand, upper: Operand): void {
    this.checkData(lower, 'lower bound', owner);
    this.checkData(upper, 'upper bound', owner);
    if (typeof lower !== 'number' || typeof upper !== 'number') return;
    if (lower > upper || lower === Infinity || upper === -Infinity) {
      throw new InputError(`the bounds of ${owner}`, `admit no value: ${lower} to ${upper}`);
    }
  }

  private checkData(value: Operand, what: string, owner: string): void {
    if (typeof value === 'number' && !Number.isNaN(value)) return;
    const argument = `the ${what} of ${owner}`;
    checkOperand(value, argument, undefined, this.graph);
    if (hasVariables(value)) throw new InputError(argument, 'has variables in it');
  }
}
