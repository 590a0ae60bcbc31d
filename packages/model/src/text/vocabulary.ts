import { Binary, Unary } from '../graph/operators.js';

const { negate, ...namedUnary } = Unary;

export const UNARY_FUNCTIONS = new Map<string, Unary>([
  ...Object.entries(namedUnary),
  ['-', negate],
  ['ln', Unary.log],
]);

export const BINARY_FUNCTIONS = new Map<string, Binary>([
  ['atan2', Binary.atan2],
  ['pow', Binary.power],
  ['mod', Binary.remainder],
]);

export const OPERATORS: Readonly<Record<string, Binary>> = {
  '+': Binary.add,
  '-': Binary.subtract,
  '*': Binary.multiply,
  '/': Binary.divide,
  '^': Binary.power,
  '<': Binary.less,
  '<=': Binary.lessEqual,
  '>': Binary.greater,
  '>=': Binary.greaterEqual,
  '==': Binary.equal,
  '!=': Binary.notEqual,
  and: Binary.and,
  or: Binary.or,
};

export const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['Infinity', Infinity],
]);
