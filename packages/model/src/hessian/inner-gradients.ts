import { integers, reals } from '@superbasic/sparse-la/internal';
import { FIRST_BINARY, isStep } from '../graph/operators.js';
import { doubled, sortRange } from '../storage.js';
import { addRow, type SparseRows, takeEntries } from '../tape/chain.js';
import type { Tape } from '../tape/tape.js';

/** A gradient with more entries becomes a cut, so that the steps above it do not copy it. */
const WIDEST = 32;
/** The row of a slot whose gradient is zero. */
export const NO_ROW = -1;

const ON_ONE_ROW = 1;
const ON_MANY_ROWS = 2;
/** Its row holds the constants of a sum of variables, so it is computed once. */
const ON_VARIABLES = 3;
/** It repeats an earlier step's sum of variables, and has that step's row. */
const ON_SAME_VARIABLES = 4;

/**
 * The gradients of chosen slots, accumulated forwards: slot s has `scale[s]` times row `rowOf[s]`,
 * with leaves in order. A step whose children are all on one row shares that row.
 */
export class InnerGradients implements SparseRows {
  start: Int32Array;
  leaf: Int32Array;
  readonly value: Float64Array;
  rowCount = 0;
  readonly rowOfCut: number[] = [];
  readonly rowOf: Int32Array;
  readonly scale: Float64Array;
  /** The scale before the step's slope: for a unary step, that of its operand. */
  readonly innerScale: Float64Array;
  private readonly work: Float64Array;
  private readonly seenBy: Int32Array;
  /** For each variable, the last step on a sum of variables that starts with it, or 0. */
  private readonly latestSum: Int32Array;
  private point = -1;

  constructor(
    private readonly tape: Tape,
    /** Nonzero for the chosen steps, which include the children of any. It is overwritten. */
    private readonly kind: Uint8Array,
  ) {
    const { size, variables } = tape;
    this.start = integers(size + 1);
    this.leaf = integers(variables + tape.edgeStart[size]);
    this.rowOf = integers(size).fill(NO_ROW);
    this.scale = reals(size).fill(1, 0, variables);
    this.innerScale = reals(size);
    for (let j = 0; j < variables; j++) this.rowOf[j] = this.addUnitRow(j);
    this.seenBy = integers(size).fill(-1);
    this.latestSum = integers(variables);
    for (let slot = variables; slot < size; slot++) {
      if (kind[slot] !== 0) this.findRow(slot);
    }
    this.value = reals(this.start[this.rowCount]).fill(1);
    this.work = reals(this.leafCount);
  }

  get leafCount(): number {
    return this.tape.variables + this.rowOfCut.length;
  }

  /** Brings the values and scales to the tape's point. */
  update(): void {
    const { kind, scale, innerScale, rowOf, tape } = this;
    if (this.point === tape.point) return;
    const first = this.point < 0;
    this.point = tape.point;
    const { size, edgeStart, child, partial, slope } = tape;
    for (let slot = tape.variables; slot < size; slot++) {
      if (kind[slot] === 0) continue;
      let inner = 1;
      if (kind[slot] === ON_ONE_ROW) {
        inner = 0;
        for (let edge = edgeStart[slot], end = edgeStart[slot + 1]; edge < end; edge++) {
          const below = child[edge];
          if (partial[edge] !== 0 && rowOf[below] !== NO_ROW) inner += partial[edge] * scale[below];
        }
      } else if (kind[slot] === ON_MANY_ROWS || (first && kind[slot] === ON_VARIABLES)) {
        this.accumulate(slot);
      }
      innerScale[slot] = inner;
      scale[slot] = slope[slot] === 0 || inner === 0 ? 0 : slope[slot] * inner;
    }
  }

  private accumulate(slot: number): void {
    const { edgeStart, child, partial, variables } = this.tape;
    const { rowOf, scale, work, start, leaf } = this;
    for (let edge = edgeStart[slot], end = edgeStart[slot + 1]; edge < end; edge++) {
      const row = rowOf[child[edge]];
      if (partial[edge] === 0 || row === NO_ROW) continue;
      const factor = partial[edge] * scale[child[edge]];
      if (row < variables) work[row] += factor;
      else addRow(this, row, factor, work);
    }
    // A cut's unit row comes right after its definition. No other row here has just one entry.
    let row = rowOf[slot];
    if (start[row + 1] - start[row] === 1) row--;
    takeEntries(work, leaf, start[row], start[row + 1], this.value);
  }

  private findRow(slot: number): void {
    const { edgeStart, child, operator, variables } = this.tape;
    const { rowOf, kind } = this;
    let shared = NO_ROW;
    let many = false;
    let onVariables = operator[slot] < FIRST_BINARY;
    for (let edge = edgeStart[slot]; edge < edgeStart[slot + 1]; edge++) {
      const row = rowOf[child[edge]];
      if (child[edge] >= variables) onVariables = false;
      if (row === NO_ROW) continue;
      if (shared !== NO_ROW && row !== shared) many = true;
      shared = row;
    }
    if (shared === NO_ROW || isStep(operator[slot])) {
      kind[slot] = 0;
    } else if (!many) {
      kind[slot] = ON_ONE_ROW;
      rowOf[slot] = shared;
    } else if (!onVariables) {
      kind[slot] = ON_MANY_ROWS;
      rowOf[slot] = this.addUnion(slot);
    } else {
      // Models often write one sum out several times in a term.
      const earlier = this.latestSum[child[edgeStart[slot]]];
      const repeats = earlier !== 0 && haveSameEdges(this.tape, slot, earlier);
      kind[slot] = repeats ? ON_SAME_VARIABLES : ON_VARIABLES;
      rowOf[slot] = repeats ? rowOf[earlier] : this.addUnion(slot);
      this.latestSum[child[edgeStart[slot]]] = slot;
    }
  }

  private addUnion(slot: number): number {
    const { edgeStart, child } = this.tape;
    const { start, rowOf, seenBy } = this;
    const from = start[this.rowCount];
    let end = from;
    for (let edge = edgeStart[slot]; edge < edgeStart[slot + 1]; edge++) {
      const row = rowOf[child[edge]];
      if (row === NO_ROW) continue;
      for (let p = start[row]; p < start[row + 1]; p++) {
        const leaf = this.leaf[p];
        if (seenBy[leaf] === slot) continue;
        seenBy[leaf] = slot;
        if (end === this.leaf.length) this.leaf = doubled(this.leaf);
        this.leaf[end++] = leaf;
      }
    }
    sortRange(this.leaf, from, end);
    const row = this.endRow(end);
    if (end - from <= WIDEST) return row;
    this.rowOfCut.push(row);
    return this.addUnitRow(this.leafCount - 1);
  }

  private addUnitRow(leaf: number): number {
    const place = this.start[this.rowCount];
    if (place === this.leaf.length) this.leaf = doubled(this.leaf);
    this.leaf[place] = leaf;
    return this.endRow(place + 1);
  }

  private endRow(end: number): number {
    if (this.rowCount + 1 === this.start.length) this.start = doubled(this.start);
    this.start[this.rowCount + 1] = end;
    return this.rowCount++;
  }
}

function haveSameEdges({ edgeStart, child, partial }: Tape, slot: number, other: number): boolean {
  const shift = edgeStart[other] - edgeStart[slot];
  if (edgeStart[other + 1] !== edgeStart[slot + 1] + shift) return false;
  for (let edge = edgeStart[slot]; edge < edgeStart[slot + 1]; edge++) {
    if (child[edge] !== child[edge + shift] || partial[edge] !== partial[edge + shift])
      return false;
  }
  return true;
}
