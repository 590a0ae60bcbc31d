import { InputError } from '@superbasic/sparse-la';
import { checkObject } from '../modelling/arguments.js';
import { describe } from '../modelling/expression.js';
import type { Scope } from '../modelling/items.js';
import { isList } from '../modelling/lists.js';

export type Numbers = number | Numbers[];

/** A checked copy of the data that a model's text is given, in plain arrays. */
export function givenData(where: Scope): Map<string, Numbers> {
  checkObject(where, 'options.where');
  return new Map(
    Object.entries(where).map(([name, value]) => [name, copy(value, `options.where.${name}`)]),
  );
}

function copy(value: unknown, argument: string, index?: number): Numbers {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  if (!isList(value)) {
    throw new InputError(argument, `is ${describe(value)}, not a number or an array`, index);
  }
  const name = index === undefined ? argument : `${argument}[${index}]`;
  return Array.from(value, (entry, k) => copy(entry, name, k));
}

export function flattened(numbers: Numbers): number[] {
  return typeof numbers === 'number' ? [numbers] : numbers.flatMap(flattened);
}
