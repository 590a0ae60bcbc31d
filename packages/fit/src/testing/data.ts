export const list = <Item>(length: number, item: (i: number) => Item): Item[] =>
  Array.from({ length }, (_, i) => item(i));

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Seeded standard normal numbers. */
export function normals(seed: number): () => number {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** The largest relative difference. */
export const gap = (found: ArrayLike<number>, wanted: ArrayLike<number>): number =>
  Math.max(...Array.from(wanted, (value, j) => Math.abs(found[j] / value - 1)));

export const TRUTH = [250, 0.7, 30];

/** Points of an exponential decay, with errors whose deviation is 2. */
export function decay(noise = normals(7)) {
  const curve = (t: number, [a, k, c]: Iterable<number>) => a * Math.exp(-k * t) + c;
  const x = list(60, (i) => i / 6);
  return { curve, x, y: x.map((t) => curve(t, TRUTH) + 2 * noise()), start: [1, 1, 1] };
}
