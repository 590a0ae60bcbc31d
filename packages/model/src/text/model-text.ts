import type { Definition } from '../modelling/definition.js';
import type { Binding, Parameter, Scope, VariableOptions } from '../modelling/items.js';
import { Builder } from './builder.js';
import { textLimits } from './formula-error.js';
import { flattened, givenData, type Numbers } from './given.js';
import { declareEach, type Index, ITEM_COST } from './indexing.js';
import { ARITHMETIC_LEVEL, Parser, type Syntax } from './parser.js';
import { buildRelation, isComparison } from './relation.js';
import { Scanner, type Token } from './scanner.js';

const VERSION = 1;
/** After a comma these ask for a kind of variable that there is not, and must not declare one. */
const NOT_NAMES = ['integer', 'binary'];
const ATTRIBUTES = new Map<string, (keyof VariableOptions)[]>([
  ['>=', ['lower']],
  ['<=', ['upper']],
  ['==', ['lower', 'upper']],
  ['start', ['start']],
]);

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

  /** Attributes hold for all the names since the last attributes, as in `var x, y >= 0, z`. */
  private variables(): void {
    const { scanner } = this;
    let names = [{ name: this.newName(), indices: this.indices() }];
    const attributes = new Map<keyof VariableOptions, Syntax>();
    for (;;) {
      const promised = scanner.accept(',');
      const keys = ATTRIBUTES.get(scanner.token.text);
      if (promised && !keys) {
        if (scanner.token.kind !== 'name' || NOT_NAMES.includes(scanner.token.text)) {
          throw scanner.unexpected('">=", "<=", "=" or "start", or another name');
        }
        if (attributes.size > 0) {
          this.addVariables(names, attributes);
          names = [];
          attributes.clear();
        }
        names.push({ name: this.newName(), indices: this.indices() });
        continue;
      }
      if (!keys || (scanner.token.startsLine && !promised)) break;
      if (keys.some((key) => attributes.has(key))) {
        throw scanner.error(`this is given twice for "${names[0].name.text}"`, scanner.token);
      }
      scanner.take();
      const value = this.parser.formula(ARITHMETIC_LEVEL);
      for (const key of keys) attributes.set(key, value);
    }
    this.addVariables(names, attributes);
  }

  private addVariables(
    names: readonly { name: Token; indices: Index[] }[],
    attributes: Map<keyof VariableOptions, Syntax>,
  ): void {
    const { definition, builder } = this;
    for (const { name, indices } of names) {
      builder.at(name, () => definition.checkNewName(name.text));
      const declared = declareEach(builder, name, indices, (fullName, entry) => {
        const options: VariableOptions = {};
        for (const [key, value] of attributes) options[key] = builder.single(entry(value), value);
        return definition.addVariable(fullName, definition.checkVariable(fullName, options));
      });
      definition.nameVariables(name.text, declared);
    }
  }

  private parameters(): void {
    const { definition, builder } = this;
    const given = this.takeGiven(this.scanner.token.text);
    const [name, indices, syntax] = this.assignment();
    const add = (fullName: string, value: Binding): Binding => {
      builder.charge(Array.isArray(value) ? value.length : ITEM_COST, syntax);
      if (typeof value === 'number') return definition.addParameters(() => fullName, [value])[0];
      if (Array.isArray(value)) return value.map((item, k) => add(`${fullName}[${k}]`, item));
      throw builder.error('a parameter is set to a constant: use "let" to name a formula', syntax);
    };
    const first = definition.parameters.length;
    const declared = declareEach(this.builder, name, indices, (fullName, entry) => {
      const value = entry(syntax);
      // A list with no declared size is as long as the one that is given.
      const resized = indices.length === 0 && Array.isArray(value) && Array.isArray(given);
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
    const [name, indices, syntax] = this.assignment();
    const declared = declareEach(this.builder, name, indices, (_, entry) => entry(syntax));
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
    const indices = label ? this.indices() : [];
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
    declareEach(builder, label, indices, add);
  }

  /** `name:` or `name[i in`. */
  private isLabelNext(): boolean {
    const next = this.scanner.peek(1).text;
    return next === ':' || (next === '[' && this.scanner.peek(3).text === 'in');
  }

  private assignment(): [Token, Index[], Syntax] {
    const name = this.newName();
    const indices = this.indices();
    this.scanner.expect('==');
    return [name, indices, this.parser.formula()];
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

  private indices(): Index[] {
    const indices: Index[] = [];
    while (this.scanner.accept('[')) {
      const index = this.parser.range() ?? this.parser.formula();
      if (indices.push(index) > textLimits.nesting) {
        throw this.scanner.error(`there are more than ${textLimits.nesting} indices`, index);
      }
      this.scanner.expect(']');
    }
    return indices;
  }
}
