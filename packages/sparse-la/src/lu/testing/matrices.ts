import type { CscMatrix } from '../../csc.js';
import { fromTriplets } from '../../triplets.js';

export type Random = () => number;

/** Uniform on (0, 1), by the minimal standard generator. */
export function seeded(seed: number): Random {
  let state = 1 + ((seed * 2654435761) % 2147483646);
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export const below = (random: Random, limit: number) => Math.floor(random() * limit);

export function build(
  rows: number,
  columns: number,
  fill: (add: (row: number, column: number, value: number) => void) => void,
): CscMatrix {
  const triplets = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  fill((row, column, value) => {
    triplets.rows.push(row);
    triplets.columns.push(column);
    triplets.values.push(value);
  });
  return fromTriplets(rows, columns, triplets);
}

/** Half of the entries are 1 or -1, so that elimination meets exact cancellation. */
export function randomMatrix(random: Random, rows: number, columns: number, perColumn: number) {
  return build(rows, columns, (add) => {
    for (let j = 0; j < columns; j++) {
      for (let k = 1 + below(random, 2 * perColumn); k > 0; k--) {
        const size = random() < 0.5 ? 1 : 0.1 + 3 * random();
        add(below(random, rows), j, random() < 0.5 ? size : -size);
      }
    }
  });
}

export const largest = (v: ArrayLike<number>) =>
  Array.from(v).reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

/** |product - b| / (|x| + |b|), for a matrix with entries near 1. */
export function relativeResidual(
  product: Float64Array,
  x: ArrayLike<number>,
  b: ArrayLike<number>,
) {
  const error = largest(product.map((entry, i) => entry - b[i]));
  return error === 0 ? 0 : error / (largest(x) + largest(b));
}
