import { InputError } from '@superbasic/sparse-la';
import type { Graph } from '../graph/graph.js';
import { describe, Expression, type Operand } from './expression.js';

/** An unknown of a model. */
export class Variable extends Expression {
  /** @internal */
  constructor(
    graph: Graph,
    readonly name: string,
    /** Its place in `x`, and in a solution's other arrays by variable. */
    readonly index: number,
  ) {
    super(graph, graph.variable(index));
  }
}

/** A number that may be changed between solves. */
export class Parameter extends Expression {
  private current = 0;

  /** @internal */
  constructor(
    graph: Graph,
    readonly name: string,
    index: number,
    value: number,
  ) {
    super(graph, graph.parameter(index));
    this.value = value;
  }

  /** A change affects the solves that begin after it. */
  get value(): number {
    return this.current;
  }

  set value(value: number) {
    if (typeof value !== 'number' || Number.isNaN(value)) {
      throw new InputError(this.name, `cannot be set to ${describe(value)}`);
    }
    this.current = value;
  }
}

/** A row of a model. */
export interface Constraint {
  readonly name: string;
  /** Its place in `multipliers`, and in a solution's other arrays by row. */
  readonly index: number;
  /** The side that has variables; or the left side less the right, if both have. */
  readonly body: Operand;
}

/** What a name in a formula may stand for. */
export type Binding = Operand | ArrayLike<Binding>;

/** Names for a formula, besides the model's own, which they hide. */
export type Scope = Readonly<Record<string, Binding>>;

/** Each may hold parameters, but no variables. */
export interface VariableOptions<Value = Operand> {
  /** By default -Infinity. */
  lower?: Value;
  /** By default Infinity. */
  upper?: Value;
  /** By default 0. It need not be within the bounds. */
  start?: Value;
}

/** One value for all of an array's variables, a value for each, or a function of the index. */
export type Each = Operand | ArrayLike<Operand> | ((index: number) => Operand);

/** The same for several indices. Arrays are nested, and a value in place of one stands for all of it. */
export type EachOfMany = Binding | ((...indices: number[]) => Operand);

/** Arrays nested as deep as `Shape` is long. */
export type Shaped<Item, Shape extends readonly number[]> = Shape extends readonly [
  number,
  ...infer Rest extends readonly number[],
]
  ? Shaped<Item, Rest>[]
  : Item;
