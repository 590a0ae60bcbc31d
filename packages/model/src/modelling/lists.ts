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

export function entriesOf(list: ArrayLike<Binding>): Binding[] {
  const entries: Binding[] = [];
  for (let k = firstIndex(list); k < list.length; k++) entries.push(list[k]);
  return entries;
}

/** Nested arrays of the sizes in `shape`, which are filled row by row. */
function filled<Item>(
  shape: readonly number[],
  make: (indices: number[]) => Item,
  outer: number[] = [],
): Nested<Item> {
  if (outer.length === shape.length) return make(outer);
  return Array.from({ length: shape[outer.length] }, (_, k) => filled(shape, make, [...outer, k]));
}

export type Nested<Item> = Item | Nested<Item>[];

export function indexed(name: string, indices: readonly number[]): string {
  return indices.reduce((text, index) => `${text}[${index}]`, name);
}

/**
 * Checks every item of an array before it adds any, so that a refusal changes nothing. Returns a
 * function that lays the items out in new arrays.
 */
export function addAll<Checked, Item>(
  name: string,
  shape: readonly number[],
  check: (fullName: string, indices: number[]) => Checked,
  add: (fullName: string, checked: Checked) => Item,
): () => Nested<Item> {
  const checked: [string, Checked][] = [];
  filled(shape, (indices) => {
    const fullName = indexed(name, indices);
    checked.push([fullName, check(fullName, indices)]);
  });
  const items = checked.map(([fullName, each]) => add(fullName, each));
  return () => {
    let next = 0;
    return filled(shape, () => items[next++]);
  };
}
