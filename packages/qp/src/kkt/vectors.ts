export function dot(a: Float64Array, b: Float64Array, length: number): number {
  // Two sums, so that each addition need not wait for the last.
  let even = 0;
  let odd = 0;
  let j = 0;
  for (; j + 1 < length; j += 2) {
    even += a[j] * b[j];
    odd += a[j + 1] * b[j + 1];
  }
  return even + odd + (j < length ? a[j] * b[j] : 0);
}

/** target += factor * source, over the first `length` entries. */
export function addMultiple(
  target: Float64Array,
  factor: number,
  source: Float64Array,
  length: number,
): void {
  for (let j = 0; j < length; j++) target[j] += factor * source[j];
}

/** The max norm; NaN if any entry is. */
export function largest(vector: Float64Array): number {
  let norm = 0;
  for (let j = 0; j < vector.length; j++) {
    const size = Math.abs(vector[j]);
    if (!(size <= norm)) norm = Math.max(norm, size);
  }
  return norm;
}

/** Copies `source` to `target`, and says whether that changed it. */
export function copyChanges(source: Float64Array, target: Float64Array): boolean {
  for (let j = 0; j < source.length; j++) {
    if (source[j] === target[j]) continue;
    target.set(source);
    return true;
  }
  return false;
}
