import { expect, it } from 'vitest';
import { signedUniform } from '../dense/testing/numbers.js';
import { analyse } from './analysis.js';
import { graphOf } from './graph.js';
import { type Entry, gridLaplacian, lowerTriangle } from './testing/matrices.js';

function plan(size: number, entries: Entry[]) {
  const matrix = lowerTriangle(size, entries);
  return analyse(matrix, graphOf(matrix));
}

/** Counts the entries of L by eliminating the nodes of the graph one by one. */
function fillOf(order: Int32Array, entries: Entry[]): number {
  const neighbours = Array.from(order, () => new Set<number>());
  for (const [i, j] of entries) {
    neighbours[i].add(j);
    neighbours[j].add(i);
  }
  let count = 0;
  for (const v of order) {
    neighbours[v].delete(v);
    count += neighbours[v].size;
    for (const i of neighbours[v]) {
      neighbours[i].delete(v);
      for (const j of neighbours[v]) neighbours[i].add(j);
    }
  }
  return count;
}

it('orders every row once, and predicts the fill exactly', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = signedUniform(seed);
    const size = 1 + 3 * seed;
    const node = () => Math.floor(random() ** 2 * size);
    const entries = Array.from({ length: size * (seed % 4) }, (): Entry => [node(), node(), 1]);
    const { tree, entries: predicted } = plan(size, entries);
    const order = tree?.order ?? new Int32Array();
    expect(order.length).toBe(size);
    expect([...order.toSorted()]).toEqual([...order.keys()]);
    expect(predicted).toBe(fillOf(order, entries));
  }
});

it('makes no fill in a tree', () => {
  const random = signedUniform(1);
  const edges = Array.from(
    { length: 999 },
    (_, k): Entry => [k + 1, Math.floor(Math.abs(random()) * k), 1],
  );
  expect(plan(1000, edges).entries).toBe(999);
});

it('makes under a quarter of the fill of a band ordering on a grid', () => {
  expect(plan(100 ** 2, gridLaplacian(100, 2)).entries).toBeLessThan(100 ** 3 / 4);
});
