import type { Binding } from '../modelling/items.js';
import type { Nested } from '../modelling/lists.js';
import type { Builder } from './builder.js';
import { textLimits } from './formula-error.js';
import type { Range, Syntax } from './parser.js';
import type { Token } from './scanner.js';

/** What a declared item counts for, in operations. */
export const ITEM_COST = 10;

/** `[i in first..last]`, or `[count]` for 0 to count - 1. */
export type Index = Range | Syntax;

/** Gives a formula's value for one item of a declaration. */
type Entry = (syntax: Syntax) => Binding;

/** One item, or nested arrays with an item at each combination of the indices. */
export function declareEach<Item>(
  builder: Builder,
  name: Token,
  indices: readonly Index[],
  make: (fullName: string, entry: Entry) => Item,
): Nested<Item> {
  /** The counted indices of the item at hand. A formula that is a list is dealt out over these. */
  const dealt: { index: number; readonly count: number }[] = [];
  /** A formula keeps its value until a named index moves. */
  const values = new Map<Syntax, Binding>();

  function entry(syntax: Syntax): Binding {
    let value = values.get(syntax) ?? builder.binding(syntax);
    values.set(syntax, value);
    for (const { index, count } of dealt) {
      if (!Array.isArray(value)) break;
      if (value.length !== count || !(index in value)) {
        const fault = `this has ${Object.keys(value).length} entries, but "${name.text}" has ${count}`;
        throw builder.error(`${fault}, from index 0`, syntax);
      }
      value = value[index];
    }
    return value;
  }

  function declare(fullName: string, depth: number): Nested<Item> {
    if (depth === indices.length) return make(fullName, entry);
    const given = indices[depth];
    const isCounted = 'kind' in given;
    const range = isCounted ? counted(builder, given) : given;
    const place = { index: 0, count: isCounted ? builder.integer(given) : 0 };
    const items: Nested<Item>[] = [];
    if (isCounted) dealt.push(place);
    builder.loop(range, (index) => {
      if (index < 0 || index > textLimits.passes) {
        throw builder.error(`a declared index goes from 0 to at most ${textLimits.passes}`, range);
      }
      builder.charge(ITEM_COST, range);
      if (!isCounted) values.clear();
      place.index = index;
      items[index] = declare(`${fullName}[${index}]`, depth + 1);
    });
    if (isCounted) dealt.pop();
    return items;
  }

  return builder.at(name, () => declare(name.text, 0));
}

function counted(builder: Builder, size: Syntax): Range {
  const { from, to } = size;
  const count = builder.integer(size);
  if (count < 0) throw builder.error(`the size is ${count}, which is negative`, size);
  const number = (value: number): Syntax => ({ kind: 'number', value, from, to });
  return { name: '', first: number(0), last: number(count - 1), from, to };
}
