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
  abs: 22,
  floor: 23,
  ceil: 24,
  trunc: 25,
  round: 26,
  not: 27,
} as const;

/** Functions of two operands. Comparisons and logic give 1 or 0, and take nonzero as true. */
export const Binary = {
  add: 32,
  subtract: 33,
  multiply: 34,
  divide: 35,
  power: 36,
  atan2: 37,
  /** With the sign of the first operand. */
  remainder: 38,
  min: 39,
  max: 40,
  /** The second operand if the first is true, and otherwise 0, even if the second is undefined. */
  when: 41,
  less: 42,
  lessEqual: 43,
  greater: 44,
  greaterEqual: 45,
  equal: 46,
  notEqual: 47,
  and: 48,
  or: 49,
} as const;

export type Unary = (typeof Unary)[keyof typeof Unary];
export type Binary = (typeof Binary)[keyof typeof Binary];

export const CONSTANT = 0;
export const VARIABLE = 1;
export const PARAMETER = 2;
export const SUM = 3;
/** u^c and c^u, where u is the first operand and c, a constant, is the second. */
export const FIXED_POWER = 28;
export const FIXED_BASE = 29;
/** A constant, the second operand, times the first. */
export const SCALE = 30;
/** Codes from here up take two operands. */
export const FIRST_BINARY = 32;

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
