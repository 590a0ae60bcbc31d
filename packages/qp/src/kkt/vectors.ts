export function dot(a: Float64Array, b: Float64Array, length: number): number {
  let sum = 0;
  for (let j = 0; j < length; j++) sum += a[j] * b[j];
  return sum;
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
  for (let j = 0; j < vector.length; j++) norm = Math.max(norm, Math.abs(vector[j]));
  return norm;
}
