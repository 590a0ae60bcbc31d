import type { SparseVector } from '../sparse-vector.js';
import type { Lines } from './lines.js';
import type { RowEtas } from './row-etas.js';
import type { Substitution } from './substitution.js';

// The passes of a solve B x = b, on `vector` and a `twin` at once. Where results are not sparse,
// most of the time goes in finding each line and its end, and the two share that. They look at
// every step, and need no marks.

/** The pass up L and the row etas. It lists the nonzeros of `vector` as `found`. */
export function forwardPair(vector: Substitution, twin: Float64Array, lower: Lines, etas: RowEtas) {
  const { values, found, negligible } = vector;
  const { firstStep, retired, count: updates } = etas;
  let { start, end, index, value } = lower;
  for (let k = 0; k < firstStep; k++) {
    const first = start[k];
    const last = end[k];
    if (first === last) continue;
    const x = values[k];
    const y = twin[k];
    if (Math.abs(x) + Math.abs(y) <= negligible) continue;
    for (let p = first; p < last; p++) {
      const i = index[p];
      const entry = value[p];
      values[i] -= x * entry;
      twin[i] -= y * entry;
    }
  }
  ({ start, end, index, value } = etas.lines);
  for (let t = 0; t < updates; t++) {
    let x = values[retired[t]];
    let y = twin[retired[t]];
    for (let p = start[t], last = end[t]; p < last; p++) {
      const i = index[p];
      const entry = value[p];
      x -= entry * values[i];
      y -= entry * twin[i];
    }
    values[retired[t]] = twin[retired[t]] = 0;
    values[firstStep + t] = x;
    twin[firstStep + t] = y;
  }
  let count = 0;
  for (let k = 0; k < firstStep + updates; k++) {
    found[count] = k;
    count += +(Math.abs(values[k]) > negligible);
  }
  vector.count = count;
}

/** The pass down U, which leaves both zero. `products` is set at least where `result` is nonzero. */
export function backwardPair(
  { values, negligible }: Substitution,
  twin: Float64Array,
  { start, end, index, value }: Lines,
  scale: Float64Array,
  steps: number,
  label: Int32Array,
  result: SparseVector,
  products: Float64Array,
): void {
  const { values: entries, indices } = result;
  let count = 0;
  for (let k = steps - 1; k >= 0; k--) {
    const size = Math.abs(values[k]);
    const x = values[k] * scale[k];
    const y = twin[k] * scale[k];
    values[k] = twin[k] = 0;
    if (Math.abs(x) + Math.abs(y) <= negligible) continue;
    const place = label[k];
    const isListed = +!(size <= negligible);
    entries[place] = isListed * x;
    products[place] = y;
    indices[count] = place;
    count += isListed;
    for (let p = start[k], last = end[k]; p < last; p++) {
      const i = index[p];
      const entry = value[p];
      values[i] -= x * entry;
      twin[i] -= y * entry;
    }
  }
  result.count = count;
}
