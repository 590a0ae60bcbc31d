/** From here on, erf rounds to 1. */
const SATURATED = 6;

/** The slope of erf at u. */
export function erfSlope(u: number): number {
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-u * u);
}

/** By the series erf'(u) sum_k u (2u^2)^k / (2k + 1)!!, whose terms do not cancel. */
export function erf(u: number): number {
  if (!(Math.abs(u) < SATURATED)) return Math.sign(u);
  let sum = 0;
  for (let term = u, odd = 3; sum + term !== sum; odd += 2) {
    sum += term;
    term *= (2 * u * u) / odd;
  }
  return Math.max(-1, Math.min(erfSlope(u) * sum, 1));
}
