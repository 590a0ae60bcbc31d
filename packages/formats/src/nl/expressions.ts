import { Binary, Graph, type Node } from '@superbasic/model/internal';
import { quoted } from '../format-error.js';
import { limits } from '../limits.js';
import type { Header } from './header.js';
import { LIST, OPERATORS, type Operator, REFUSED_OPERATORS, SLOPES } from './operators.js';
import { CUT_OFF, type Tokens } from './tokens.js';

/** Reads expressions in prefix order into one graph, on stacks of its own so that depth is free. */
export class Expressions {
  readonly graph = new Graph();
  private readonly defined = new Map<number, Node>();
  private readonly operands: Node[] = [];
  /** The operators that still lack operands, and where on `operands` theirs start and end. */
  private readonly pending: Operator[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly header: Header,
  ) {}

  read(): Node {
    const { operands, pending, starts, ends } = this;
    do {
      const key = this.tokens.key();
      if (key === 'o') this.openOperator();
      else operands.push(this.leaf(key));
      while (pending.length > 0 && operands.length === ends[ends.length - 1]) {
        const start = starts.pop() as number;
        const node = (pending.pop() as Operator).build(this.graph, operands, start);
        ends.pop();
        while (operands.length > start) operands.pop();
        operands.push(node);
      }
    } while (pending.length > 0);
    return operands.pop() as Node;
  }

  /** A V segment: a variable that stands for linear terms plus an expression. */
  readDefinition(): void {
    const { tokens, graph, header } = this;
    const [index, count] = [tokens.natural(), tokens.natural(), tokens.natural()];
    if (index < header.variables || index >= header.variables + header.definedVariables) {
      throw tokens.error(`the header leaves no room for a defined variable ${index}`);
    }
    if (this.defined.has(index)) throw tokens.error(`variable ${index} is defined twice`);
    const terms = [];
    for (let k = 0; k < count; k++) {
      tokens.record();
      const variable = this.variable(tokens.natural());
      terms.push(graph.binary(Binary.multiply, graph.constant(tokens.number(8)), variable));
    }
    terms.push(this.read());
    this.defined.set(index, count === 0 ? terms[0] : graph.sum(terms));
  }

  private openOperator(): void {
    const { tokens } = this;
    const code = tokens.opcode();
    const operator = OPERATORS[code];
    if (!operator) {
      const name = REFUSED_OPERATORS[code];
      throw tokens.error(
        name ? `the operator "${name}" is not supported` : `o${code} is not an operator`,
      );
    }
    if (this.pending.length === limits.nesting) {
      throw tokens.error(`the expression is nested deeper than the limit of ${limits.nesting}`);
    }
    let count = operator.arity;
    if (count === LIST || count === SLOPES) {
      tokens.record();
      count = tokens.natural();
    }
    if (operator.arity === SLOPES) {
      if (count === 0) throw tokens.error('a piecewise-linear term has no slope');
      count *= 2;
    }
    this.pending.push(operator);
    this.starts.push(this.operands.length);
    this.ends.push(this.operands.length + count);
  }

  private leaf(key: string): Node {
    const { tokens, graph } = this;
    if (key === 'v') return this.variable(tokens.natural());
    if (key === 'n') return graph.constant(tokens.number(8));
    if (key === 'l') return graph.constant(tokens.number(4));
    if (key === 's') return graph.constant(tokens.number(2));
    if (key === 'f') throw tokens.error('imported functions are not supported');
    if (key === 'h') throw tokens.error('strings in expressions are not supported');
    if (key === '') throw tokens.error(`${CUT_OFF} in an expression`);
    throw tokens.error(`expected an operator, a variable or a number, but found ${quoted(key)}`);
  }

  private variable(index: number): Node {
    if (index < this.header.variables) return this.graph.variable(index);
    const node = this.defined.get(index);
    if (node === undefined) throw this.tokens.error(`variable ${index} is not defined`);
    return node;
  }
}
