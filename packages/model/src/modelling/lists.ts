import type { Binding } from './items.js';

export function isList(value: unknown): value is ArrayLike<Binding> {
  return typeof value === 'object' && value !== null && 'length' in value;
}

/** An array that was declared from index 1 has no entry 0. */
export function firstIndex(list: ArrayLike<unknown>): number {
  let first = 0;
  while (first < list.length && !(first in list)) first++;
  return first;
}
