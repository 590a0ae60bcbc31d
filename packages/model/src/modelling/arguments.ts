import { InputError } from '@superbasic/sparse-la';
import { describe, Expression, type Operand } from './expression.js';
import type { Each } from './items.js';

export function checkObject(value: object, argument: string): void {
  if (typeof value !== 'object' || value === null) {
    throw new InputError(argument, `is ${describe(value)}, not an object`);
  }
}

export function checkKeys(options: object, known: readonly string[]): void {
  checkObject(options, 'options');
  for (const key in options) {
    if (known.includes(key)) continue;
    throw new InputError(`options.${key}`, `is unknown: the options are ${known.join(', ')}`);
  }
}

export function checkList(list: ArrayLike<unknown>, argument: string): void {
  if (typeof list !== 'object' || typeof list?.length !== 'number') {
    throw new InputError(argument, `is ${describe(list)}, not an array`);
  }
}

/** The value for each of `count` variables, or undefined if none is given. */
export function entryOf(each: Each | undefined, argument: string, count: number) {
  if (each === undefined || typeof each === 'number' || each instanceof Expression) {
    return () => each;
  }
  if (typeof each !== 'function') {
    checkList(each, argument);
    if (each.length !== count) {
      throw new InputError(argument, `has length ${each.length}, but there are ${count} variables`);
    }
  }
  return (index: number): Operand => {
    const entry = typeof each === 'function' ? each(index) : each[index];
    if (entry === undefined) throw new InputError(argument, 'is undefined', index);
    return entry;
  };
}
