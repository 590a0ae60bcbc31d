import { bytes, integers, reals, type SparseVector } from '@superbasic/sparse-la/internal';
import type { Pieces } from './pieces.js';

/** The reference framework is set afresh when a weight is wrong by more than this factor. */
const WORST_WEIGHT_ERROR = 9;
const POSTPONED = 1e30;

/**
 * Chooses the nonbasic to free, by Devex: the largest squared gain over an estimate of the squared
 * length of its edge. Only the variables that may have a gain are listed and scanned.
 */
export class Pricing {
  /** Gains up to this do not count. */
  tolerance = NaN;
  private readonly weights: Float64Array;
  /** The variables in which the lengths of edges are measured. */
  private readonly reference: Uint8Array;
  private readonly candidates: Int32Array;
  private readonly listed: Uint8Array;
  private count = 0;
  private nextSegment = 0;

  constructor(
    private readonly pieces: Pieces,
    private readonly reducedCosts: Float64Array,
    private readonly segments: number,
  ) {
    const size = reducedCosts.length;
    this.weights = reals(size);
    this.reference = bytes(size);
    this.candidates = integers(size);
    this.listed = bytes(size);
  }

  resetWeights(basics: Int32Array): void {
    const { weights, reference } = this;
    for (let j = 0; j < weights.length; j++) weights[j] = reference[j] = 1;
    for (let i = 0; i < basics.length; i++) reference[basics[i]] = 0;
  }

  /** The rate at which the objective falls as j makes the better of the moves open to it. */
  gain(j: number): number {
    const cost = this.reducedCosts[j];
    return Math.max(-cost - this.pieces.riseCost[j], cost - this.pieces.fallCost[j]);
  }

  anyGainFrom(least: number): boolean {
    for (let j = 0; j < this.listed.length; j++) if (this.gain(j) >= least) return true;
    return false;
  }

  /** Lists every variable that has a gain. */
  collect(): void {
    const { candidates, listed, tolerance } = this;
    let count = 0;
    for (let j = 0; j < listed.length; j++) {
      const gains = this.gain(j) > tolerance;
      listed[j] = gains ? 1 : 0;
      if (gains) candidates[count++] = j;
    }
    this.count = count;
  }

  /** Takes note that j's reduced cost has changed. */
  consider(j: number): void {
    if (this.listed[j] === 0 && this.gain(j) > this.tolerance) {
      this.listed[j] = 1;
      this.candidates[this.count++] = j;
    }
  }

  /** The best of the next segment of the list that has any gain; -1 if none has. */
  choose(): number {
    const segment = this.nextSegment;
    this.nextSegment = (segment + 1) % this.segments;
    const first = Math.floor((segment * this.count) / this.segments);
    const best = this.bestBetween(first, Math.ceil(((segment + 1) * this.count) / this.segments));
    return best >= 0 ? best : this.bestBetween(0, this.count);
  }

  private bestBetween(first: number, end: number): number {
    const { candidates, weights, tolerance } = this;
    let best = -1;
    let bestScore = 0;
    for (let k = end - 1; k >= first; k--) {
      const j = candidates[k];
      const gain = this.gain(j);
      if (!(gain > tolerance)) {
        this.listed[j] = 0;
        candidates[k] = candidates[--this.count];
      } else if (best < 0 || gain * gain > bestScore * weights[j]) {
        best = j;
        bestScore = (gain * gain) / weights[j];
      }
    }
    return best;
  }

  /** Puts j behind all other candidates. False if it already was. */
  postpone(j: number): boolean {
    if (this.weights[j] >= POSTPONED) return false;
    this.weights[j] = POSTPONED;
    return true;
  }

  /** Updates the weights as `entering`, with the given column of B⁻¹W, takes a basic's place. */
  exchange(
    entering: number,
    column: SparseVector,
    position: number,
    row: SparseVector,
    basics: Int32Array,
  ): void {
    const { weights, reference } = this;
    let weight = reference[entering];
    for (let k = 0; k < column.count; k++) {
      const i = column.indices[k];
      weight += reference[basics[i]] * column.values[i] * column.values[i];
    }
    if (weights[entering] > WORST_WEIGHT_ERROR * weight && weights[entering] < POSTPONED) {
      this.resetWeights(basics);
      reference[entering] = 0;
      reference[basics[position]] = 1;
      return;
    }
    const scale = weight / column.values[position] ** 2;
    const { count, indices, values } = row;
    for (let k = 0; k < count; k++) {
      const j = indices[k];
      const estimate = scale * values[j] * values[j];
      if (estimate > weights[j]) weights[j] = estimate;
    }
    weights[basics[position]] = Math.max(scale, 1);
  }
}
