/** Functions of one operand. Rounding and logic have zero derivatives. */
export const Unary = {
  negate: 4,
  square: 5,
  sqrt: 6,
  exp: 7,
  log: 8,
  log10: 9,
  sin: 10,
  cos: 11,
  tan: 12,
  asin: 13,
  acos: 14,
  atan: 15,
  sinh: 16,
  cosh: 17,
  tanh: 18,
  asinh: 19,
  acosh: 20,
  atanh: 21,
  log1p: 22,
  expm1: 23,
  logistic: 24,
  erf: 25,
  abs: 26,
  floor: 27,
  ceil: 28,
  trunc: 29,
  round: 30,
  not: 31,
} as const;

/** Functions of two operands. Comparisons and logic give 1 or 0, and take nonzero as true. */
export const Binary = {
  add: 36,
  subtract: 37,
  multiply: 38,
  divide: 39,
  power: 40,
  atan2: 41,
  /** With the sign of the first operand. */
  remainder: 42,
  min: 43,
  max: 44,
  /** The second operand if the first is true, and otherwise 0, even if the second is undefined. */
  when: 45,
  less: 46,
  lessEqual: 47,
  greater: 48,
  greaterEqual: 49,
  equal: 50,
  notEqual: 51,
  and: 52,
  or: 53,
} as const;

export type Unary = (typeof Unary)[keyof typeof Unary];
export type Binary = (typeof Binary)[keyof typeof Binary];

export const CONSTANT = 0;
export const VARIABLE = 1;
export const PARAMETER = 2;
export const SUM = 3;
/** u^c and c^u, where u is the first operand and c, a constant, is the second. */
export const FIXED_POWER = 32;
export const FIXED_BASE = 33;
/** A constant, the second operand, times the first. */
export const SCALE = 34;
/** Codes from here up take two operands. */
export const FIRST_BINARY = 36;

/** Whether the operator's derivatives are zero wherever they exist. */
export function isStep(operator: number): boolean {
  return operator >= Binary.less || (operator >= Unary.floor && operator <= Unary.not);
}

/** Whether the operator only adds its operands, each times a constant. */
export function isLinear(operator: number): boolean {
  return (
    operator === SCALE ||
    operator === SUM ||
    operator === Binary.add ||
    operator === Binary.subtract
  );
}
