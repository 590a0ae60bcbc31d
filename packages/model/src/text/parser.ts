import { type Span, textLimits } from './formula-error.js';
import type { Scanner, Token } from './scanner.js';

/** `name in first..last` */
export interface Range extends Span {
  readonly name: string;
  readonly first: Syntax;
  readonly last: Syntax;
}

export type Syntax = Span &
  (
    | { readonly kind: 'number'; readonly value: number }
    | { readonly kind: 'name'; readonly name: string; readonly indices: Syntax[] }
    | { readonly kind: 'call'; readonly name: string; readonly operands: Syntax[] }
    /** `i in 1..n, j in 1..m: term`, which is the one argument of a call. */
    | { readonly kind: 'loop'; readonly range: Range; readonly term: Syntax }
    | { readonly kind: 'list'; readonly items: Syntax[] }
    /** Operands with operators of one precedence between them. */
    | { readonly kind: 'chain'; readonly operands: Syntax[]; readonly operators: Token[] }
  );

export const COMPARISONS = ['<=', '>=', '==', '<', '>', '!='];
/** From the loosest. Signs and then powers bind tighter than all of these. */
const LEVELS = [['or'], ['and'], COMPARISONS, ['+', '-'], ['*', '/']];
const COMPARISON_LEVEL = 2;
export const ARITHMETIC_LEVEL = 3;

/** Recursive descent. It recurses only where the text nests, so a long sum costs no stack. */
export class Parser {
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    /** Whether a sign at the start of a line, outside brackets, begins a new statement. */
    private readonly hasStatements = false,
  ) {}

  /** A formula that is all of the text. */
  whole(): Syntax {
    const syntax = this.formula();
    if (this.scanner.token.kind !== 'end') throw this.scanner.unexpected('an operator or the end');
    return syntax;
  }

  formula(level = 0): Syntax {
    if (level === LEVELS.length) return this.signed();
    const { scanner } = this;
    const { from } = scanner.token;
    if (level === COMPARISON_LEVEL && scanner.accept('not')) {
      const operands = [this.nested(() => this.formula(level))];
      return { kind: 'call', name: 'not', operands, from, to: scanner.end };
    }
    const first = this.formula(level + 1);
    if (!LEVELS[level].includes(scanner.token.text)) return first;
    const operands = [first];
    const operators: Token[] = [];
    while (LEVELS[level].includes(scanner.token.text)) {
      const mayEnd = level === ARITHMETIC_LEVEL && this.hasStatements && this.depth === 0;
      if (mayEnd && scanner.token.startsLine) break;
      operators.push(scanner.take());
      operands.push(this.formula(level + 1));
    }
    if (operators.length === 0) return first;
    return { kind: 'chain', operands, operators, from, to: scanner.end };
  }

  /** A range, if one comes next. */
  range(): Range | undefined {
    const { scanner } = this;
    if (scanner.token.kind !== 'name' || scanner.peek(1).text !== 'in') return undefined;
    const { text: name, from } = scanner.take();
    scanner.take();
    const first = this.inner();
    scanner.expect('..');
    const last = this.inner();
    return { name, first, last, from, to: scanner.end };
  }

  private signed(): Syntax {
    const { scanner } = this;
    const { from } = scanner.token;
    if (scanner.accept('+')) return this.nested(() => this.signed());
    if (scanner.accept('-')) {
      const operands = [this.nested(() => this.signed())];
      return { kind: 'call', name: '-', operands, from, to: scanner.end };
    }
    const base = this.atom();
    if (scanner.token.text !== '^') return base;
    const operators = [scanner.take()];
    const operands = [base, this.nested(() => this.signed())];
    return { kind: 'chain', operands, operators, from, to: scanner.end };
  }

  private atom(): Syntax {
    const { scanner } = this;
    const { kind, text, from, to } = scanner.token;
    if (kind === 'number') return { kind, value: Number(scanner.take().text), from, to };
    if (scanner.accept('(')) {
      const inside = this.inner();
      scanner.expect(')');
      return inside;
    }
    if (scanner.accept('[')) return { kind: 'list', items: this.items(']'), from, to: scanner.end };
    if (kind !== 'name') throw scanner.unexpected('a number, a name or "("');
    scanner.take();
    if (!scanner.token.startsLine && scanner.accept('(')) return this.call(text, from);
    const indices: Syntax[] = [];
    while (scanner.accept('[')) {
      indices.push(this.inner());
      scanner.expect(']');
    }
    return { kind, name: text, indices, from, to: scanner.end };
  }

  private call(name: string, from: number): Syntax {
    const { scanner } = this;
    const range = this.range();
    const operands = range ? [this.loop(range)] : this.items(')');
    if (range) scanner.expect(')');
    return { kind: 'call', name, operands, from, to: scanner.end };
  }

  private loop(range: Range): Syntax {
    const { scanner } = this;
    let term: Syntax;
    if (scanner.accept(',')) {
      const next = this.range();
      if (!next) throw scanner.unexpected('a range such as "j in 1..n"');
      term = this.nested(() => this.loop(next));
    } else {
      scanner.expect(':');
      term = this.inner();
    }
    return { kind: 'loop', range, term, from: range.from, to: scanner.end };
  }

  private items(closing: string): Syntax[] {
    const items = [this.inner()];
    while (this.scanner.accept(',')) items.push(this.inner());
    this.scanner.expect(closing);
    return items;
  }

  private inner(): Syntax {
    return this.nested(() => this.formula());
  }

  private nested(parse: () => Syntax): Syntax {
    if (++this.depth > textLimits.nesting) {
      const fault = `the formula is nested more than ${textLimits.nesting} deep`;
      throw this.scanner.error(fault, this.scanner.token);
    }
    const syntax = parse();
    this.depth--;
    return syntax;
  }
}
