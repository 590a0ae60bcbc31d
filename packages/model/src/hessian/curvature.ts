import { bytes, integers, reals } from '@superbasic/sparse-la/internal';
import { applyBinary } from '../graph/calculus.js';
import { Binary, FIRST_BINARY, isStep, SUM, Unary } from '../graph/operators.js';
import { OBJECTIVE } from '../graph/split.js';
import type { Tape } from '../tape/tape.js';
import { InnerGradients, NO_ROW } from './inner-gradients.js';

/** A symmetric matrix: `weights[k]` is at (rows[k], columns[k]) and at its mirror image. */
export interface Symmetric {
  readonly count: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

/** Which second derivatives an operator has, as bits, in the order of a binary jet. */
const BY_LEFT = 1;
const BY_BOTH = 2;
const BY_RIGHT = 4;

function secondDerivatives(code: number): number {
  if (code === Binary.multiply) return BY_BOTH;
  if (code < FIRST_BINARY) return code === SUM || code === Unary.abs || isStep(code) ? 0 : BY_LEFT;
  if (code === Binary.divide) return BY_BOTH | BY_RIGHT;
  return code === Binary.power || code === Binary.atan2 ? BY_LEFT | BY_BOTH | BY_RIGHT : 0;
}

/**
 * The Hessian of a weighted sum of roots, as G'WG. The rows of G are the gradients of the operands
 * of curved steps. This is W: each such step's second derivatives, times the step's adjoint.
 */
export class Curvature implements Symmetric {
  readonly gradients: InnerGradients;
  count = 0;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
  /** Where each weight comes from: 8 times its slot, plus the bit of its derivative. */
  private readonly source: Int32Array;
  /** Set by `seed`; a caller may then change it. */
  readonly adjoint: Float64Array;

  constructor(readonly tape: Tape) {
    const { size, variables, operator, edgeStart, child } = tape;
    const chosen = bytes(size);
    let most = 0;
    for (let slot = size - 1; slot >= variables; slot--) {
      const bits = secondDerivatives(operator[slot]);
      most += bits > BY_BOTH ? 3 : Math.sign(bits);
      if (bits === BY_LEFT) chosen[slot] = 1;
      if (bits === 0 && chosen[slot] === 0) continue;
      for (let edge = edgeStart[slot]; edge < edgeStart[slot + 1]; edge++) chosen[child[edge]] = 1;
    }
    this.gradients = new InnerGradients(tape, chosen);
    this.rows = integers(most);
    this.columns = integers(most);
    this.source = integers(most);
    this.weights = reals(most);
    this.adjoint = reals(size);
    this.listEntries();
  }

  seed(objectiveWeight: number, rowWeights: ArrayLike<number>): void {
    const { rows, firstRoot } = this.tape;
    this.adjoint.fill(0);
    for (let k = 0; k < rows.length; k++) {
      this.adjoint[firstRoot + k] = rows[k] === OBJECTIVE ? objectiveWeight : rowWeights[rows[k]];
    }
  }

  /** Computes G and W at the tape's point, from the seeds. */
  weigh(): void {
    const { tape, adjoint, source, weights, rows, columns, count } = this;
    const { operator, edgeStart, child, value, slope, curvature, jet } = tape;
    const { scale, innerScale } = this.gradients;
    this.gradients.update();
    tape.sweepBack(adjoint, child);
    let inJet = -1;
    for (let k = 0; k < count; k++) {
      const slot = source[k] >> 3;
      const code = operator[slot];
      if (adjoint[slot] === 0) {
        weights[k] = 0;
      } else if (code < FIRST_BINARY) {
        const inner = innerScale[slot];
        weights[k] = inner === 0 ? 0 : adjoint[slot] * curvature[slot] * inner * inner;
      } else {
        const bit = source[k] & 7;
        const left = child[edgeStart[slot]];
        const right = child[edgeStart[slot] + 1];
        let weight = adjoint[slot] * slope[slot];
        if (code !== Binary.multiply) {
          if (slot !== inJet) {
            jet[0] = value[left];
            jet[1] = value[right];
            applyBinary(code, jet);
            inJet = slot;
          }
          weight *= jet[3 + (bit >> 1)];
        }
        if (bit === BY_BOTH && rows[k] === columns[k]) weight *= 2;
        const one = scale[bit === BY_RIGHT ? right : left];
        const other = scale[bit === BY_LEFT ? left : right];
        weights[k] = one === 0 || other === 0 ? 0 : weight * one * other;
      }
    }
  }

  private listEntries(): void {
    const { size, variables, operator, edgeStart, child } = this.tape;
    const { rowOf } = this.gradients;
    for (let slot = variables; slot < size; slot++) {
      const bits = secondDerivatives(operator[slot]);
      if (bits === 0) continue;
      const left = rowOf[bits === BY_LEFT ? slot : child[edgeStart[slot]]];
      if (bits & BY_LEFT) this.add(left, left, 8 * slot + BY_LEFT);
      if (bits === BY_LEFT) continue;
      const right = rowOf[child[edgeStart[slot] + 1]];
      this.add(left, right, 8 * slot + BY_BOTH);
      if (bits & BY_RIGHT) this.add(right, right, 8 * slot + BY_RIGHT);
    }
  }

  private add(row: number, column: number, source: number): void {
    if (row === NO_ROW || column === NO_ROW) return;
    this.rows[this.count] = row;
    this.columns[this.count] = column;
    this.source[this.count++] = source;
  }
}
