import { bytes, integers, reals } from '@superbasic/sparse-la/internal';
import { applyBinary, applyUnary, JET_LENGTH } from '../graph/calculus.js';
import { FIXED } from '../graph/graph.js';
import { Binary, FIRST_BINARY, isStep, SUM, Unary } from '../graph/operators.js';

const SQUARE = Unary.square;
const MULTIPLY = Binary.multiply;

/**
 * Functions as a list of slots: first the variables, then steps, and last a root for each function.
 * A step's edges lead to earlier slots, and it has one of two forms:
 *
 *     unary:   f(constant + sum over its edges of partial * child)
 *     binary:  constant * f(child, child)
 *
 * In both, its derivative by a child is slope * partial. A plain sum is unary, with f(u) = u.
 */
export class Tape {
  size: number;
  /** The row of each root, in order; the objective is first, if it is here. */
  readonly rows: number[] = [];
  /** Pairs of a slot and the parameter that is its constant. */
  readonly parameterSlots: number[] = [];
  readonly operator: Uint8Array;
  /** FIXED, AFFINE or NONLINEAR. */
  readonly degree: Uint8Array;
  readonly edgeStart: Int32Array;
  readonly constant: Float64Array;
  /** The exponent of a fixed power, or the base of a fixed base. */
  readonly argument: Float64Array;
  readonly value: Float64Array;
  /** f' and f'' of a unary step. */
  readonly slope: Float64Array;
  readonly curvature: Float64Array;
  readonly child: Int32Array;
  readonly partial: Float64Array;
  readonly jet = reals(JET_LENGTH);
  /** Counts the points, so that what is derived from one can tell when it is stale. */
  point = 0;
  private parameters: ArrayLike<number> | undefined = undefined;

  constructor(
    readonly variables: number,
    slots: number,
    edges: number,
  ) {
    this.size = variables;
    this.operator = bytes(slots);
    this.degree = bytes(slots);
    this.edgeStart = integers(slots + 1);
    this.constant = reals(slots);
    this.argument = reals(slots);
    this.value = reals(slots);
    this.slope = reals(slots);
    this.curvature = reals(slots);
    this.child = integers(edges);
    this.partial = reals(edges);
  }

  get firstRoot(): number {
    return this.size - this.rows.length;
  }

  /** Brings values and local derivatives to x. Parameters that differ must be in a new array. */
  moveTo(x: Float64Array, parameters: ArrayLike<number>): void {
    const { value, variables, parameterSlots } = this;
    const moved = copyChanges(x, value, variables);
    if (parameters !== this.parameters) {
      this.parameters = parameters;
      for (let k = 0; k < parameterSlots.length; k += 2) {
        this.constant[parameterSlots[k]] = parameters[parameterSlots[k + 1]];
      }
    } else if (!moved) {
      return;
    }
    this.point++;
    this.sweepForward();
  }

  private sweepForward(): void {
    const { operator, edgeStart, constant, value, slope, child, partial, jet, size } = this;
    let edge = 0;
    let steep = false;
    for (let slot = this.variables; slot < size; slot++) {
      const code = operator[slot];
      let u = constant[slot];
      if (code < FIRST_BINARY) {
        for (const end = edgeStart[slot + 1]; edge < end; edge++) {
          u += partial[edge] * value[child[edge]];
        }
        if (code === SUM) {
          value[slot] = u;
        } else if (code === SQUARE) {
          value[slot] = u * u;
          slope[slot] = 2 * u;
        } else {
          jet[0] = u;
          jet[1] = this.argument[slot];
          applyUnary(code, jet);
          value[slot] = jet[0];
          slope[slot] = jet[1];
          this.curvature[slot] = jet[2];
          steep ||= Math.abs(jet[1]) === Infinity;
        }
        continue;
      }
      const a = value[child[edge]];
      const b = value[child[edge + 1]];
      if (code === MULTIPLY) {
        value[slot] = u * a * b;
        partial[edge++] = b;
        partial[edge++] = a;
      } else {
        jet[0] = a;
        jet[1] = b;
        applyBinary(code, jet);
        value[slot] = u * jet[0];
        partial[edge++] = jet[1];
        partial[edge++] = jet[2];
        steep ||= Math.abs(jet[1]) === Infinity;
      }
    }
    if (steep) this.exposeInfiniteSlopes();
  }

  /**
   * Zero times an infinite slope is undefined: taking it for zero would make sqrt(x) * sqrt(y) look
   * stationary at the origin. So a zero derivative by a step with such a slope under it becomes NaN.
   */
  private exposeInfiniteSlopes(): void {
    const { operator, degree, edgeStart, child, slope, partial } = this;
    const steep = bytes(this.size);
    for (let slot = this.variables; slot < this.size; slot++) {
      const code = operator[slot];
      if (isStep(code) || degree[slot] === FIXED) continue;
      for (let edge = edgeStart[slot]; edge < edgeStart[slot + 1]; edge++) {
        const local = slope[slot] * partial[edge];
        if (local === 0 && this.ignores(slot, edge)) continue;
        if (!Number.isFinite(local) || steep[child[edge]]) steep[slot] = 1;
        if (local !== 0 || !steep[child[edge]]) continue;
        if (code < FIRST_BINARY) slope[slot] = Number.NaN;
        else partial[edge] = Number.NaN;
      }
    }
  }

  /** Whether a zero derivative along this edge stays zero nearby. */
  private ignores(slot: number, edge: number): boolean {
    const code = this.operator[slot];
    if (code < FIRST_BINARY) return this.partial[edge] === 0;
    const sibling = 2 * this.edgeStart[slot] + 1 - edge;
    return selects(code) || this.degree[this.child[sibling]] === FIXED;
  }

  /**
   * Passes each step's adjoint along its edges, to `adjoint[target[edge]]`. A zero adjoint passes
   * nothing, so what is undefined in a branch not taken stays there.
   */
  sweepBack(adjoint: Float64Array, target: Int32Array): void {
    const { edgeStart, slope, partial, variables } = this;
    for (let slot = this.size - 1; slot >= variables; slot--) {
      if (adjoint[slot] === 0) continue;
      const passed = adjoint[slot] * slope[slot];
      if (!Number.isFinite(passed)) {
        this.passUndefined(slot, adjoint, target);
        continue;
      }
      for (let edge = edgeStart[slot], end = edgeStart[slot + 1]; edge < end; edge++) {
        adjoint[target[edge]] += passed * partial[edge];
      }
    }
  }

  /** Nothing goes to an operand that a step ignores nearby: sqrt(max(x, 0)) is flat for x < 0. */
  private passUndefined(slot: number, adjoint: Float64Array, target: Int32Array): void {
    const code = this.operator[slot];
    if (isStep(code)) return;

    for (let edge = this.edgeStart[slot]; edge < this.edgeStart[slot + 1]; edge++) {
      if (selects(code) && this.partial[edge] === 0) continue;
      adjoint[target[edge]] += adjoint[slot] * this.slope[slot] * this.partial[edge];
    }
  }
}

function selects(code: number): boolean {
  return code === Binary.min || code === Binary.max || code === Binary.when;
}

/** Returns whether there were any. */
function copyChanges(from: Float64Array, to: Float64Array, length: number): boolean {
  let changed = false;
  for (let j = 0; j < length; j++) {
    if (to[j] !== from[j]) changed = true;
    to[j] = from[j];
  }
  return changed;
}
