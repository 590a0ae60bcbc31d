/** A fixed, irregular sequence of numbers of either sign, with sizes from 1/2 to 1. */
export function scatter(index: number): number {
  let bits = Math.imul(index + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits ^= bits >>> 13;
  return bits / 2 ** 32 + (0.5 + (bits >> 31));
}
