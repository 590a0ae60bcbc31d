import { InputError } from '@superbasic/sparse-la';
import { describe, Expression, type Operand } from './expression.js';
import type { EachOfMany } from './items.js';
import { indexed, isList } from './lists.js';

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

/** The sizes of an array's indices. */
export function shapeOf(count: number | readonly number[]): readonly number[] {
  const shape = Array.isArray(count) && count.length > 0 ? count : [count];
  shape.forEach((size, k) => {
    if (Number.isSafeInteger(size) && size >= 0) return;
    const fault = `is ${describe(size)}, not a whole number, 0 or more`;
    throw new InputError('count', fault, shape === count ? k : undefined);
  });
  return shape;
}

/** The value for each variable of an array, or undefined if none is given. */
export function entryOf(each: EachOfMany | undefined, argument: string, shape: readonly number[]) {
  if (each === undefined || typeof each === 'number' || each instanceof Expression) {
    return () => each;
  }
  const checkSize = (list: ArrayLike<unknown>, outer: number[]) => {
    const count = shape[outer.length];
    if (list.length === count) return;
    const fault = `has length ${list.length}, but there are ${count} ${outer.length + 1 < shape.length ? 'rows' : 'variables'}`;
    throw new InputError(indexed(argument, outer), fault);
  };
  if (typeof each !== 'function') {
    checkList(each, argument);
    checkSize(each, []);
  }
  return (indices: number[]) => {
    let entry = typeof each === 'function' ? each(...indices) : each[indices[0]];
    for (let depth = 1; depth < indices.length && isList(entry); depth++) {
      checkSize(entry, indices.slice(0, depth));
      entry = entry[indices[depth]];
    }
    if (entry === undefined) {
      throw new InputError(indexed(argument, indices.slice(0, -1)), 'is undefined', indices.at(-1));
    }
    // An array that is nested too deeply is refused with the other values that are no operands.
    return entry as Operand;
  };
}
