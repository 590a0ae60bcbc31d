import { InputError } from '@superbasic/sparse-la';
import { Binary } from '../graph/operators.js';
import { checkObject } from '../modelling/arguments.js';
import type { Definition } from '../modelling/definition.js';
import {
  binary,
  checkOperand,
  Expression,
  nodeOf,
  type Operand,
  unary,
} from '../modelling/expression.js';
import type { Binding, Scope } from '../modelling/items.js';
import { entriesOf, firstIndex, isList } from '../modelling/lists.js';
import { FormulaError, type Span, textLimits } from './formula-error.js';
import { COMPARISONS, type Range, type Syntax } from './parser.js';
import { dot, quadraticForm, REDUCTIONS } from './reductions.js';
import { BINARY_FUNCTIONS, CONSTANTS, OPERATORS, UNARY_FUNCTIONS } from './vocabulary.js';

const SAMPLED_PASSES = 16;

type Kind<Name> = Extract<Syntax, { kind: Name }>;

/** Turns the syntax of one text into a model's expressions. */
export class Builder {
  private readonly counters: { readonly name: string; value: number }[] = [];
  private passes = 1;
  private operations = 0;

  constructor(
    private readonly definition: Definition,
    private readonly text: string,
    private readonly scope: Scope = {},
  ) {
    checkObject(scope, 'options.where');
  }

  error(fault: string, span: Span): FormulaError {
    return new FormulaError(fault, this.text, span);
  }

  /** Gives a place in the text to whatever `action` refuses. */
  at<Value>(span: Span, action: () => Value): Value {
    try {
      return action();
    } catch (error) {
      throw error instanceof InputError ? this.error(error.message, span) : error;
    }
  }

  operand(syntax: Syntax): Operand {
    return this.single(this.binding(syntax), syntax);
  }

  binding(syntax: Syntax): Binding {
    this.charge(1, syntax);
    switch (syntax.kind) {
      case 'number':
        return syntax.value;
      case 'name':
        return this.lookUp(syntax);
      case 'list':
        return syntax.items.map((item) => this.binding(item));
      case 'call':
        return this.defined(this.call(syntax), syntax);
      case 'chain':
        return this.chain(syntax);
      case 'loop': {
        const { range, term } = syntax;
        return this.loop(range, () =>
          term.kind === 'loop' ? this.binding(term) : this.operand(term),
        );
      }
    }
  }

  /** The values in an array of any depth, row by row; or the one value. */
  flattened(value: Binding, span: Span, into: Operand[] = [], depth = 0): Operand[] {
    if (!isList(value)) {
      into.push(this.single(value, span));
      return into;
    }
    if (depth > textLimits.nesting) throw this.error('this array is nested too deeply', span);
    this.charge(value.length, span);
    for (let k = firstIndex(value); k < value.length; k++) {
      if (Number.isNaN(value[k])) throw this.error(`entry ${k} of this is NaN`, span);
      if (k in value) this.flattened(value[k], span, into, depth + 1);
    }
    return into;
  }

  integer(syntax: Syntax): number {
    const value = this.operand(syntax);
    if (typeof value !== 'number') {
      throw this.error('an index or a size cannot depend on a variable or a parameter', syntax);
    }
    if (Number.isSafeInteger(value)) return value;
    throw this.error(`this is ${value}, but it must be a whole number`, syntax);
  }

  loop<Item>(range: Range, pass: (index: number) => Item): Item[] {
    const first = this.integer(range.first);
    const count = Math.max(0, this.integer(range.last) - first + 1);
    const outer = this.passes;
    this.passes *= count;
    if (this.passes > textLimits.passes) {
      throw this.error(`this takes more than the limit of ${textLimits.passes} passes`, range);
    }
    const counter = { name: range.name, value: first };
    const items: Item[] = [];
    this.counters.push(counter);
    const before = this.operations;
    for (; items.length < count; counter.value++) {
      items.push(pass(counter.value));
      if (items.length !== SAMPLED_PASSES) continue;
      // A loop that is on course to pass the limit several times over is refused at once.
      const projected = ((this.operations - before) * count) / SAMPLED_PASSES;
      if (projected > 4 * textLimits.operations) this.charge(projected, range);
    }
    this.counters.pop();
    this.passes = outer;
    return items;
  }

  charge(operations: number, span: Span): void {
    this.operations += operations;
    if (this.operations <= textLimits.operations) return;
    throw this.error(`the text passes the limit of ${textLimits.operations} operations`, span);
  }

  private lookUp(syntax: Kind<'name'>): Binding {
    const { name } = syntax;
    const { scope } = this;
    let value =
      this.counters.findLast((counter) => counter.name === name)?.value ??
      (Object.hasOwn(scope, name) ? scope[name] : undefined) ??
      this.definition.names.get(name) ??
      CONSTANTS.get(name);
    if (value === undefined) throw this.error(`the name "${name}" is unknown`, syntax);
    for (const indexSyntax of syntax.indices) {
      if (!isList(value)) throw this.error(`"${name}" has too many indices`, indexSyntax);
      const index = this.integer(indexSyntax);
      if (value[index] === undefined) {
        const indices = Object.keys(value);
        const known =
          indices.length > 0 ? `go from ${indices[0]} to ${indices.at(-1)}` : 'are none';
        throw this.error(`"${name}" has no entry ${index}: its indices ${known}`, indexSyntax);
      }
      value = value[index];
    }
    return value;
  }

  single(value: Binding, span: Span): Operand {
    const { graph } = this.definition;
    if (typeof value === 'number' && !Number.isNaN(value)) return value;
    if (value instanceof Expression && value.graph === graph) return value;
    if (isList(value)) throw this.error('this is an array, so it needs an index', span);
    this.at(span, () => checkOperand(value, 'this', undefined, graph));
    return value;
  }

  private defined(value: Operand, span: Span): Operand {
    if (Number.isNaN(value)) throw this.error('this has no value', span);
    return value;
  }

  private chain({ operands, operators, from }: Kind<'chain'>): Operand {
    if (operators.length > 1 && COMPARISONS.includes(operators[0].text)) {
      throw this.error('in a condition, join comparisons with "and"', operators[1]);
    }
    let result = this.operand(operands[0]);
    for (let k = 1; k < operands.length; k++) {
      const operator = OPERATORS[operators[k - 1].text];
      if (operator === Binary.and && result === 0) return 0;
      if (operator === Binary.or && typeof result === 'number' && result !== 0) return 1;
      const right = this.operand(operands[k]);
      if (operator === Binary.divide && right === 0) {
        throw this.error('this divisor is zero', operands[k]);
      }
      result = this.defined(binary(operator, result, right), { from, to: operands[k].to });
    }
    return result;
  }

  private call(syntax: Kind<'call'>): Operand {
    const { name, operands } = syntax;
    const takes = (count: number) => {
      if (operands.length === count) return;
      const wanted = count === 1 ? '1 argument' : `${count} arguments`;
      throw this.error(`${name} takes ${wanted}, not ${operands.length}`, syntax);
    };
    const ofOne = UNARY_FUNCTIONS.get(name);
    if (ofOne) {
      takes(1);
      return unary(ofOne, this.operand(operands[0]));
    }
    const ofTwo = BINARY_FUNCTIONS.get(name);
    if (ofTwo) {
      takes(2);
      return binary(ofTwo, this.operand(operands[0]), this.operand(operands[1]));
    }
    if (name === 'if') {
      takes(3);
      return this.conditional(operands);
    }
    if (name === 'length') {
      takes(1);
      const list = this.list(name, operands[0]);
      return list.length - firstIndex(list);
    }
    if (name === 'dot' || name === 'quadform') {
      takes(2);
      const x = this.vector(this.list(name, operands[0]), operands[0]);
      const other = this.list(name, operands[1]);
      const matching = (list: Binding, what = 'this') =>
        this.vector(list, operands[1], x.length, what);
      if (name === 'dot') return dot(x, matching(other));
      const rows = entriesOf(other).map((row) => matching(row, 'a row of this'));
      if (rows.length === x.length) return quadraticForm(x, rows);
      throw this.error(`this has ${rows.length} rows, but must have ${x.length}`, operands[1]);
    }
    const reduce = REDUCTIONS.get(name);
    if (!reduce) {
      const span = { from: syntax.from, to: syntax.from + name.length };
      throw this.error(`the function "${name}" is unknown`, span);
    }
    // Elsewhere norm(x, 1) is the 1-norm, so it must not pass here for something else.
    if (name === 'norm') takes(1);
    const items: Operand[] = [];
    for (const operand of operands) this.flattened(this.binding(operand), operand, items);
    return reduce(items);
  }

  private list(taker: string, syntax: Syntax): ArrayLike<Binding> {
    const value = this.binding(syntax);
    if (isList(value)) return value;
    throw this.error(`${taker} takes an array`, syntax);
  }

  private vector(value: Binding, span: Span, length?: number, what?: string): Operand[] {
    const items = this.flattened(value, span);
    if (length === undefined || items.length === length) return items;
    throw this.error(`${what} has ${items.length} entries, but must have ${length}`, span);
  }

  /** A branch that a constant rules out is not built, so it may index past an array's end. */
  private conditional([test, ...branches]: Syntax[]): Operand {
    const condition = this.operand(test);
    if (typeof condition === 'number') return this.operand(branches[condition === 0 ? 1 : 0]);
    const { graph } = condition;
    const [yes, no] = branches.map((branch) => nodeOf(graph, this.operand(branch), 'branch'));
    return new Expression(graph, graph.conditional(condition.node, yes, no));
  }
}
