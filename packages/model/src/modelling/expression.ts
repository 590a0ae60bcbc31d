import { InputError } from '@superbasic/sparse-la';
import { applyBinary, applyUnary, JET_LENGTH } from '../graph/calculus.js';
import type { Graph, Node } from '../graph/graph.js';
import { Binary, Unary } from '../graph/operators.js';

/** A number may stand wherever an expression may. */
export type Operand = Expression | number;

/** lower <= body <= upper, to be given to `Model.constraint`. */
export interface Relation {
  readonly lower: Operand;
  readonly body: Operand;
  readonly upper: Operand;
}

/** A function of a model's variables and parameters. It never changes, and may be used often. */
export class Expression {
  /** @internal */
  constructor(
    /** @internal */
    readonly graph: Graph,
    /** @internal */
    readonly node: Node,
  ) {}

  plus(other: Operand): Expression {
    return this.combine(Binary.add, other);
  }

  minus(other: Operand): Expression {
    return this.combine(Binary.subtract, other);
  }

  times(other: Operand): Expression {
    return this.combine(Binary.multiply, other);
  }

  dividedBy(other: Operand): Expression {
    if (other === 0) throw new InputError('divisor', 'is zero');
    return this.combine(Binary.divide, other);
  }

  pow(exponent: Operand): Expression {
    return this.combine(Binary.power, exponent);
  }

  square(): Expression {
    return this.apply(Unary.square);
  }

  sqrt(): Expression {
    return this.apply(Unary.sqrt);
  }

  exp(): Expression {
    return this.apply(Unary.exp);
  }

  /** The natural logarithm. */
  log(): Expression {
    return this.apply(Unary.log);
  }

  sin(): Expression {
    return this.apply(Unary.sin);
  }

  cos(): Expression {
    return this.apply(Unary.cos);
  }

  atMost(other: Operand): Relation {
    return relate(this, '<=', other);
  }

  atLeast(other: Operand): Relation {
    return relate(this, '>=', other);
  }

  equals(other: Operand): Relation {
    return relate(this, '==', other);
  }

  /** The bounds may hold parameters, but no variables. */
  between(lower: Operand, upper: Operand): Relation {
    return { lower, body: this, upper };
  }

  /** Refuses `x + 1` and `${x}`, which would otherwise give a meaningless string. */
  [Symbol.toPrimitive](): never {
    throw new InputError(
      'an expression',
      'is not a number or text: use methods such as plus, or pass it to a formula in `where`',
    );
  }

  private apply(operator: Unary): Expression {
    return new Expression(this.graph, this.graph.unary(operator, this.node));
  }

  private combine(operator: Binary, other: Operand): Expression {
    const { graph, node } = this;
    return new Expression(graph, graph.binary(operator, node, nodeOf(graph, other, 'operand')));
  }
}

export function addUp(list: readonly Operand[]): Operand {
  const graph = list.find((term) => term instanceof Expression)?.graph;
  if (graph) {
    return new Expression(graph, graph.sum(list.map((term, k) => nodeOf(graph, term, 'terms', k))));
  }
  return list.reduce<number>((total, term, k) => total + checkedNumber(term, 'terms', k), 0);
}

export function unary(operator: Unary, operand: Operand): Operand {
  if (typeof operand !== 'number') {
    return new Expression(operand.graph, operand.graph.unary(operator, operand.node));
  }
  const jet = new Float64Array(JET_LENGTH);
  jet[0] = operand;
  applyUnary(operator, jet);
  return jet[0];
}

export function binary(operator: Binary, left: Operand, right: Operand): Operand {
  const graph = left instanceof Expression ? left.graph : (right as Partial<Expression>).graph;
  if (graph) {
    const node = graph.binary(operator, nodeOf(graph, left, 'left'), nodeOf(graph, right, 'right'));
    return new Expression(graph, node);
  }
  const jet = new Float64Array(JET_LENGTH);
  jet[0] = left as number;
  jet[1] = right as number;
  applyBinary(operator, jet);
  return jet[0];
}

export type Sense = '<=' | '>=' | '==';

/** A side without variables is the bound, so that the multiplier is the rate of change with it. */
export function relate(left: Operand, sense: Sense, right: Operand): Relation {
  checkOperand(right, 'operand');
  if (!hasVariables(right)) {
    return {
      lower: sense === '<=' ? -Infinity : right,
      body: left,
      upper: sense === '>=' ? Infinity : right,
    };
  }
  if (hasVariables(left)) return relate(binary(Binary.subtract, left, right), sense, 0);
  return relate(right, sense === '<=' ? '>=' : sense === '>=' ? '<=' : sense, left);
}

export function hasVariables(operand: Operand): boolean {
  return typeof operand !== 'number' && operand.graph.degree[operand.node] > 0;
}

export function nodeOf(graph: Graph, operand: Operand, argument: string, index?: number): Node {
  checkOperand(operand, argument, index, graph);
  return typeof operand === 'number' ? graph.constant(operand) : operand.node;
}

export function checkOperand(
  value: unknown,
  argument: string,
  index?: number,
  graph?: Graph,
): void {
  if (!(value instanceof Expression)) checkedNumber(value, argument, index);
  else if (graph && value.graph !== graph) {
    throw new InputError(argument, 'belongs to another model', index);
  }
}

function checkedNumber(value: unknown, argument: string, index?: number): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  throw new InputError(argument, `is ${describe(value)}, not a number or an expression`, index);
}

/** A wrong value, for a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Expression) return 'an expression';
  return 'length' in value ? 'an array' : 'an object';
}
