export type Random = () => number;

/** Numbers in (0, 1) by Park and Miller's rule. The sequence is fixed, so that a run repeats. */
export function seededRandom(seed = 20_260_101): Random {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => {
    state = (state * 48_271) % modulus;
    return state / modulus;
  };
}
