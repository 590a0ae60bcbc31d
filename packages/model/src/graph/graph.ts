import { doubled } from '../storage.js';
import { applyBinary, applyUnary, JET_LENGTH } from './calculus.js';
import {
  Binary,
  CONSTANT,
  FIRST_BINARY,
  FIXED_BASE,
  FIXED_POWER,
  PARAMETER,
  SCALE,
  SUM,
  Unary,
  VARIABLE,
} from './operators.js';

/** A node of a graph, by its index. It is greater than the indices of its operands. */
export type Node = number;

/** How a node depends on the variables. */
export const FIXED = 0;
export const AFFINE = 1;
export const NONLINEAR = 2;

/**
 * Expressions in flat arrays. Nodes are only ever added, and any node may be an operand of many.
 * Operations on constants are carried out at once.
 */
export class Graph {
  size = 0;
  operator: Uint8Array;
  degree: Uint8Array;
  /** The first operand; or the index of a variable, a parameter, a constant or a sum's terms. */
  first: Int32Array;
  /** The second operand, or the number of a sum's terms. */
  second: Int32Array;
  constants = new Float64Array(8);
  terms = new Int32Array(16);
  private constantCount = 0;
  private termCount = 0;
  private readonly variableNodes: Node[] = [];
  private readonly jet = new Float64Array(JET_LENGTH);

  /** `capacity` is a guess at the number of nodes. The graph grows past it. */
  constructor(capacity = 64) {
    this.operator = new Uint8Array(capacity);
    this.degree = new Uint8Array(capacity);
    this.first = new Int32Array(capacity);
    this.second = new Int32Array(capacity);
  }

  constant(value: number): Node {
    if (this.constantCount === this.constants.length) this.constants = doubled(this.constants);
    this.constants[this.constantCount] = value;
    return this.add(CONSTANT, FIXED, this.constantCount++, 0);
  }

  /** The same node each time for the same variable. */
  variable(index: number): Node {
    const nodes = this.variableNodes;
    while (nodes.length <= index) nodes.push(-1);
    if (nodes[index] < 0) nodes[index] = this.add(VARIABLE, AFFINE, index, 0);
    return nodes[index];
  }

  /** A number that may change from one solve to the next. */
  parameter(index: number): Node {
    return this.add(PARAMETER, FIXED, index, 0);
  }

  unary(operator: Unary, operand: Node): Node {
    if (this.isConstant(operand)) {
      this.jet[0] = this.constantOf(operand);
      applyUnary(operator, this.jet);
      return this.constant(this.jet[0]);
    }
    if (operator === Unary.negate) return this.scale(operand, this.constant(-1));
    return this.nonlinear(operator, operand, 0);
  }

  binary(operator: Binary, left: Node, right: Node): Node {
    if (this.isConstant(left)) {
      this.jet[0] = this.constantOf(left);
      if (this.isConstant(right)) {
        this.jet[1] = this.constantOf(right);
        applyBinary(operator, this.jet);
        return this.constant(this.jet[0]);
      }
      if (operator === Binary.multiply) return this.scale(right, left);
      if (operator === Binary.divide) return this.scale(this.power(right, this.constant(-1)), left);
      if (operator === Binary.power && this.jet[0] >= 0) {
        return this.nonlinear(FIXED_BASE, right, left);
      }
    } else if (this.isConstant(right)) {
      if (operator === Binary.multiply) return this.scale(left, right);
      if (operator === Binary.power) return this.power(left, right);
      if (operator === Binary.divide) {
        return this.scale(left, this.constant(1 / this.constantOf(right)));
      }
    } else if (operator === Binary.multiply && left === right) {
      return this.nonlinear(Unary.square, left, 0);
    }
    const degree = binaryDegree(operator, this.degree[left], this.degree[right]);
    return this.add(operator, degree, left, right);
  }

  /** The sum of `terms[from]` up to `terms[to]`, which are copied. */
  sum(terms: ArrayLike<Node>, from = 0, to = terms.length): Node {
    while (this.termCount + to - from > this.terms.length) this.terms = doubled(this.terms);
    const start = this.termCount;
    let degree = FIXED;
    let constant = 0;
    for (let k = from; k < to; k++) {
      const term = terms[k];
      if (this.isConstant(term)) constant += this.constantOf(term);
      else this.terms[this.termCount++] = term;
      degree = Math.max(degree, this.degree[term]);
    }
    if (this.termCount === start) return this.constant(constant);
    if (constant !== 0) this.terms[this.termCount++] = this.constant(constant);
    return this.add(SUM, degree, start, this.termCount - start);
  }

  /** The branch that is not taken may be undefined. */
  conditional(condition: Node, whenTrue: Node, whenFalse: Node): Node {
    if (this.isConstant(condition) && !Number.isNaN(this.constantOf(condition))) {
      return this.constantOf(condition) === 0 ? whenFalse : whenTrue;
    }
    return this.binary(
      Binary.add,
      this.binary(Binary.when, condition, whenTrue),
      this.binary(Binary.when, this.unary(Unary.not, condition), whenFalse),
    );
  }

  /** A graph with the same nodes, which goes its own way from here. */
  copy(): Graph {
    const copy = new Graph(0);
    copy.size = this.size;
    copy.operator = this.operator.slice();
    copy.degree = this.degree.slice();
    copy.first = this.first.slice();
    copy.second = this.second.slice();
    copy.constants = this.constants.slice();
    copy.terms = this.terms.slice();
    copy.constantCount = this.constantCount;
    copy.termCount = this.termCount;
    return copy;
  }

  /** A new node with the same operator and operands. */
  duplicate(node: Node): Node {
    return this.add(this.operator[node], this.degree[node], this.first[node], this.second[node]);
  }

  /** Turns a node into a variable, for all that use it. Their degrees need `refreshDegrees`. */
  makeVariable(node: Node, index: number): void {
    this.operator[node] = VARIABLE;
    this.degree[node] = AFFINE;
    this.first[node] = index;
  }

  refreshDegrees(): void {
    const { operator, degree, first, second, terms } = this;
    for (let node = 0; node < this.size; node++) {
      const code = operator[node];
      if (code === SCALE) {
        degree[node] = degree[first[node]];
      } else if (code >= FIRST_BINARY) {
        degree[node] = binaryDegree(code, degree[first[node]], degree[second[node]]);
      } else if (code === SUM) {
        degree[node] = FIXED;
        for (let k = 0; k < second[node]; k++) {
          degree[node] = Math.max(degree[node], degree[terms[first[node] + k]]);
        }
      }
    }
  }

  operandCount(node: Node): number {
    const code = this.operator[node];
    if (code === SUM) return this.second[node];
    return code < SUM ? 0 : code < FIXED_POWER ? 1 : 2;
  }

  operand(node: Node, k: number): Node {
    if (this.operator[node] === SUM) return this.terms[this.first[node] + k];
    return k === 0 ? this.first[node] : this.second[node];
  }

  operands(node: Node): Node[] {
    const operands: Node[] = [];
    for (let k = 0; k < this.operandCount(node); k++) operands.push(this.operand(node, k));
    return operands;
  }

  isConstant(node: Node): boolean {
    return this.operator[node] === CONSTANT;
  }

  constantOf(node: Node): number {
    return this.constants[this.first[node]];
  }

  private scale(operand: Node, factor: Node): Node {
    const value = this.constantOf(factor);
    if (value === 0) return factor;
    return value === 1 ? operand : this.add(SCALE, this.degree[operand], operand, factor);
  }

  private power(base: Node, exponent: Node): Node {
    const value = this.constantOf(exponent);
    if (value === 2) return this.nonlinear(Unary.square, base, 0);
    if (value === 0.5) return this.nonlinear(Unary.sqrt, base, 0);
    if (value === 0) return this.constant(1);
    return value === 1 ? base : this.nonlinear(FIXED_POWER, base, exponent);
  }

  private nonlinear(operator: number, operand: Node, constant: Node): Node {
    const degree = this.degree[operand] === FIXED ? FIXED : NONLINEAR;
    return this.add(operator, degree, operand, constant);
  }

  private add(operator: number, degree: number, first: number, second: number): Node {
    const node = this.size++;
    if (node === this.operator.length) {
      this.operator = doubled(this.operator);
      this.degree = doubled(this.degree);
      this.first = doubled(this.first);
      this.second = doubled(this.second);
    }
    this.operator[node] = operator;
    this.degree[node] = degree;
    this.first[node] = first;
    this.second[node] = second;
    return node;
  }
}

function binaryDegree(operator: number, left: number, right: number): number {
  if (operator === Binary.add || operator === Binary.subtract) return Math.max(left, right);
  if (operator === Binary.multiply) return Math.min(left + right, NONLINEAR);
  if (operator === Binary.divide && right === FIXED) return left;
  if (operator === Binary.when && left === FIXED) return right;
  return left + right === FIXED ? FIXED : NONLINEAR;
}
