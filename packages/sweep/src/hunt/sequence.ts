const DIGITS = 24;

/** Mixes two 32-bit words into one, each bit of which depends on all of theirs. */
function mix(key: number, word: number): number {
  let bits = Math.imul(key ^ (key >>> 15), 0x9e3779b1) + word;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/**
 * One coordinate of a point of a sequence in the open unit cube. Each axis is van der Corput's
 * sequence in an order of its own, so the first 2^k points form a Latin hypercube for every k and
 * in any dimension. No point depends on those before it, so any worker can make any of them.
 */
export function coordinate(seed: number, point: number, axis: number): number {
  const key = mix(mix(1, seed), axis);
  let cell = 0;
  for (let digit = 0; digit < DIGITS; digit++) {
    // A flip that depends only on the higher digits shuffles within each block of 2^k points.
    const flip = mix(mix(key, digit), point >>> (digit + 1));
    cell = 2 * cell + (((point >>> digit) ^ flip) & 1);
  }
  return (cell + 0.5) / 2 ** DIGITS;
}
