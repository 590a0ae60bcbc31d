/** A copy with twice the room. */
export function doubled<Numbers extends Uint8Array | Int32Array | Float64Array>(
  numbers: Numbers,
): Numbers {
  const Kind = numbers.constructor as new (length: number) => Numbers;
  const larger = new Kind(Math.max(16, 2 * numbers.length));
  larger.set(numbers);
  return larger;
}

/** Sorts `numbers[from]` up to `numbers[to]`, which are mostly few or already in order. */
export function sortRange(numbers: Int32Array, from: number, to: number): void {
  for (let k = from + 1; k < to; k++) {
    const number = numbers[k];
    if (numbers[k - 1] <= number) continue;
    if (to - from > 24) {
      numbers.subarray(from, to).sort();
      return;
    }
    let place = k;
    for (; place > from && numbers[place - 1] > number; place--) {
      numbers[place] = numbers[place - 1];
    }
    numbers[place] = number;
  }
}
