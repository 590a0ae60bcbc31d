import type { Definition } from '../modelling/definition.js';
import type { Binding, Parameter, Scope, VariableOptions } from '../modelling/items.js';
import { Builder } from './builder.js';
import { textLimits } from './formula-error.js';
import { flattened, givenData, type Numbers } from './given.js';
import { ARITHMETIC_LEVEL, Parser, type Range, type Syntax } from './parser.js';
import { buildRelation, isComparison } from './relation.js';
import { Scanner, type Token } from './scanner.js';

const VERSION = 1;
/** What a declared item counts for, in operations. */
const ITEM_COST = 10;
const ATTRIBUTES = new Map<string, (keyof VariableOptions)[]>([
  ['>=', ['lower']],
  ['<=', ['upper']],
  ['==', ['lower', 'upper']],
  ['start', ['start']],
]);

/** Makes one item of a declaration. `entry` gives a formula's value for that item. */
type Maker<Item> = (fullName: string, entry: (syntax: Syntax) => Binding) => Item;

/** Reads a whole model, a statement at a time. */
export class ModelText {
  private readonly scanner: Scanner;
  private readonly parser: Parser;
  private readonly builder: Builder;
  private readonly labels = new Set<string>();
  /** The data from outside that no `param` has taken. */
  private readonly given: Map<string, Numbers>;
  private hasObjective = false;

  constructor(
    private readonly definition: Definition,
    text: string,
    where: Scope = {},
  ) {
    this.given = givenData(where);
    for (const [name, value] of this.given) {
      definition.checkNewName(name);
      definition.names.set(name, value);
    }
    this.scanner = new Scanner(text);
    this.parser = new Parser(this.scanner, true);
    this.builder = new Builder(definition, text);
  }

  read(): void {
    const { scanner } = this;
    if (scanner.accept('version')) {
      if (Number(scanner.token.text) !== VERSION) throw scanner.unexpected(`version ${VERSION}`);
      scanner.take();
    }
    while (scanner.token.kind !== 'end') {
      if (scanner.accept(';')) continue;
      this.statement();
      const { kind, text, startsLine } = scanner.token as Token;
      if (kind !== 'end' && text !== ';' && !startsLine) {
        throw scanner.unexpected('the end of the statement');
      }
    }
  }

  private statement(): void {
    const { scanner } = this;
    if (scanner.accept('var')) this.variables();
    else if (scanner.accept('param')) this.parameters();
    else if (scanner.accept('let')) this.abbreviation();
    else if (/^m(in|ax)imi[sz]e$/.test(scanner.token.text)) this.objective();
    else this.constraints();
  }

  private variables(): void {
    const { definition, builder, scanner } = this;
    const name = this.newName();
    const range = this.indices();
    const attributes = new Map<keyof VariableOptions, Syntax>();
    for (;;) {
      const promised = scanner.accept(',');
      const keys = ATTRIBUTES.get(scanner.token.text);
      if (promised && !keys) throw scanner.unexpected('">=", "<=", "=" or "start"');
      if (!keys || (scanner.token.startsLine && !promised)) break;
      if (keys.some((key) => attributes.has(key))) {
        throw scanner.error(`this is given twice for "${name.text}"`, scanner.token);
      }
      scanner.take();
      const value = this.parser.formula(ARITHMETIC_LEVEL);
      for (const key of keys) attributes.set(key, value);
    }
    const declared = this.each(name, range, (fullName, entry) => {
      const options: VariableOptions = {};
      for (const [key, value] of attributes) options[key] = builder.single(entry(value), value);
      return definition.addVariable(fullName, definition.checkVariable(fullName, options));
    });
    definition.names.set(name.text, declared);
  }

  private parameters(): void {
    const { definition, builder } = this;
    const given = this.takeGiven(this.scanner.token.text);
    const [name, range, syntax] = this.assignment();
    const add = (fullName: string, value: Binding): Binding => {
      builder.charge(Array.isArray(value) ? value.length : ITEM_COST, syntax);
      if (typeof value === 'number') return definition.addParameters(() => fullName, [value])[0];
      if (Array.isArray(value)) return value.map((item, k) => add(`${fullName}[${k}]`, item));
      throw builder.error('a parameter is set to a constant: use "let" to name a formula', syntax);
    };
    const first = definition.parameters.length;
    const declared = this.each(name, range, (fullName, entry) => {
      const value = entry(syntax);
      // A list with no declared size is as long as the one that is given.
      const resized = !range && Array.isArray(value) && Array.isArray(given);
      return add(fullName, resized ? given : value);
    });
    definition.names.set(name.text, declared);
    if (given !== undefined) this.override(name, definition.parameters.slice(first), given);
  }

  private takeGiven(name: string): Numbers | undefined {
    const value = this.given.get(name);
    if (this.given.delete(name)) this.definition.names.delete(name);
    return value;
  }

  /** One number for all the entries, or one for each in order. */
  private override(name: Token, parameters: Parameter[], given: Numbers): void {
    const values = typeof given === 'number' ? parameters.map(() => given) : flattened(given);
    if (values.length !== parameters.length) {
      const fault = `"${name.text}" is given ${values.length} values, but has ${parameters.length}`;
      throw this.builder.error(fault, name);
    }
    parameters.forEach((parameter, k) => {
      parameter.value = values[k];
    });
  }

  private abbreviation(): void {
    const [name, range, syntax] = this.assignment();
    const declared = this.each(name, range, (_, entry) => entry(syntax));
    this.definition.names.set(name.text, declared);
  }

  private objective(): void {
    const keyword = this.scanner.take();
    if (this.hasObjective) throw this.scanner.error('the model already has an objective', keyword);
    this.hasObjective = true;
    const objective = this.builder.operand(this.parser.formula(ARITHMETIC_LEVEL));
    this.definition.setObjective(objective, keyword.text.startsWith('max'));
  }

  private constraints(): void {
    const { scanner, builder, definition } = this;
    if (scanner.token.text === 'subject' && scanner.peek(1).text === 'to') {
      scanner.take();
      scanner.take();
    }
    const label = this.isLabelNext() ? scanner.expectName() : undefined;
    const range = label && this.indices();
    if (label) scanner.expect(':');
    const opening = scanner.token;
    const syntax = this.parser.formula();
    if (!label && /^[+-]$/.test(opening.text) && !isComparison(syntax)) {
      const fault = `to go on from the line before, end that line with the "${opening.text}"`;
      throw scanner.error(fault, opening);
    }
    const add = (name?: string) => definition.addConstraint(buildRelation(builder, syntax), name);
    if (!label) {
      builder.at(syntax, add);
      return;
    }
    if (this.labels.has(label.text)) {
      throw scanner.error(`there is already a constraint "${label.text}"`, label);
    }
    this.labels.add(label.text);
    this.each(label, range, add);
  }

  /** `name:` or `name[i in`. */
  private isLabelNext(): boolean {
    const next = this.scanner.peek(1).text;
    return next === ':' || (next === '[' && this.scanner.peek(3).text === 'in');
  }

  private assignment(): [Token, Range | undefined, Syntax] {
    const name = this.newName();
    const range = this.indices();
    this.scanner.expect('==');
    return [name, range, this.parser.formula()];
  }

  private newName(): Token {
    const name = this.scanner.expectName();
    if (this.given.has(name.text)) {
      const fault = `"${name.text}" is given as data, so only "param" can declare it`;
      throw this.scanner.error(fault, name);
    }
    this.builder.at(name, () => this.definition.checkNewName(name.text));
    return name;
  }

  /** `[i in first..last]`, or `[count]` for 0 to count - 1, or nothing. */
  private indices(): Range | undefined {
    if (!this.scanner.accept('[')) return undefined;
    const range = this.parser.range() ?? this.counted(this.parser.formula());
    this.scanner.expect(']');
    return range;
  }

  private counted(size: Syntax): Range {
    const { from, to } = size;
    const count = this.builder.integer(size);
    if (count < 0) throw this.builder.error(`the size is ${count}, which is negative`, size);
    const number = (value: number): Syntax => ({ kind: 'number', value, from, to });
    return { name: '', first: number(0), last: number(count - 1), from, to };
  }

  /** Under `[count]` a formula has one value, and if that is a list it is dealt out. */
  private dealer(name: Token, range: Range): (syntax: Syntax, index: number) => Binding {
    const { builder } = this;
    if (range.name !== '') return (syntax) => builder.binding(syntax);
    const count = builder.integer(range.last) + 1;
    const values = new Map<Syntax, Binding>();
    return (syntax, index) => {
      const value = values.get(syntax) ?? builder.binding(syntax);
      values.set(syntax, value);
      if (!Array.isArray(value)) return value;
      if (value.length === count && index in value) return value[index];
      const fault = `this has ${Object.keys(value).length} entries, but "${name.text}" has ${count}`;
      throw builder.error(`${fault}, from index 0`, syntax);
    };
  }

  /** One item, or an array with one at each index of the range. */
  private each<Item>(name: Token, range: Range | undefined, make: Maker<Item>) {
    const { builder } = this;
    return builder.at(name, () => {
      if (!range) return make(name.text, (syntax) => builder.binding(syntax));
      const items: Item[] = [];
      const entryAt = this.dealer(name, range);
      builder.loop(range, (index) => {
        if (index < 0 || index > textLimits.passes) {
          throw builder.error(
            `a declared index goes from 0 to at most ${textLimits.passes}`,
            range,
          );
        }
        builder.charge(ITEM_COST, range);
        items[index] = make(`${name.text}[${index}]`, (syntax) => entryAt(syntax, index));
      });
      return items;
    });
  }
}
