import { bytes, reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import type { Point } from '../problem/point.js';
import { excess } from '../vectors.js';
import type { Tolerances } from './tolerances.js';

/** Within this share of its size from a bound, a variable or row may count as on it. */
const NEAR = 1e-3;
/** A multiplier holds its constraint firmly if a whole size would cost this many tolerances. */
const FIRM = 100;
/** An entry of a direction that is this small beside its size is rounding error. */
const ROUNDING = 1e-9;

/**
 * The bounds and rows that hold a point, and the Lagrangian that goes with them. A direction has an
 * entry for each variable and then each row, and all is in the solver's scaled units.
 */
export class Face {
  readonly sizes: Float64Array;
  readonly held: Uint8Array;
  /** For those that are held with no multiplier to speak of: the way off the bound, 1 or -1. */
  readonly inward: Float64Array;
  /** The multipliers of the rows that are held or violated. */
  readonly multipliers: Float64Array;
  /** The rate at which each entry of a direction changes the objective. */
  readonly rates: Float64Array;
  /** What the objective could still gain on the way to the bounds that were held for blocking. */
  forgone = 0;

  /**
   * With a `weight` of 0, the objective gives way to the violations, weighted by their multipliers.
   * Violated rows are then free to move.
   */
  constructor(
    private readonly context: Context,
    readonly point: Point,
    multipliers: Float64Array,
    readonly weight: number,
    readonly tolerances: Tolerances,
    lengths = context.sizes.variables,
  ) {
    const { n, m } = context.structure;
    this.sizes = scaledSizes(context, point, lengths);
    this.held = bytes(n + m);
    this.inward = reals(n + m);
    this.multipliers = reals(m);
    this.rates = reals(n + m);
    for (let i = 0; i < m; i++) {
      const isViolated = this.isViolated(n + i);
      if (!isViolated) this.classify(n + i, multipliers[i]);
      if (this.held[n + i]) this.rates[n + i] = multipliers[i];
      if (this.held[n + i] || isViolated) this.multipliers[i] = multipliers[i];
    }
    this.gradientAt(point, this.rates);
    for (let j = 0; j < n; j++) this.classify(j, this.rates[j]);
  }

  /** Sets the first n entries of `out` to the gradient of the Lagrangian. */
  gradientAt(point: Point, out: Float64Array): void {
    point.lagrangianGradient(this.multipliers, out, this.weight);
  }

  /** The change in the Lagrangian from the face's point to another. */
  changeTo({ objective, values }: Point): number {
    const { point, multipliers } = this;
    const { n } = this.context.structure;
    let change = this.weight * (objective - point.objective);
    for (let i = 0; i < multipliers.length; i++)
      change -= multipliers[i] * (values[n + i] - point.values[n + i]);
    return change;
  }

  roomierSide(j: number): number {
    const { lower, upper } = this.context.scaling;
    const value = this.point.values[j];
    return upper[j] - value >= value - lower[j] ? 1 : -1;
  }

  /** Fills in the rows of a direction from its variables. */
  complete(direction: Float64Array): void {
    const { n, linear } = this.context.structure;
    const { columnStart, rowIndex } = linear;
    const { jacobian } = this.point;
    for (let j = n; j < direction.length; j++) direction[j] = 0;
    for (let j = 0; j < n; j++) {
      for (let p = columnStart[j]; p < columnStart[j + 1]; p++)
        direction[n + rowIndex[p]] += jacobian[p] * direction[j];
    }
  }

  /** The most that a direction moves a variable, in sizes. */
  lengthOf(direction: Float64Array): number {
    let length = 0;
    for (let j = 0; j < this.context.structure.n; j++)
      length = Math.max(length, Math.abs(direction[j]) / this.sizes[j]);
    return length;
  }

  /** The same in the sizes that the path has shown. The face's may be far larger, being guesses. */
  knownLengthOf(direction: Float64Array): number {
    let length = 0;
    for (let j = 0; j < this.context.structure.n; j++)
      length = Math.max(length, Math.abs(direction[j]) / this.knownSizeOf(j));
    return length;
  }

  /** Whether a direction of length 1 leaves all that is held where it is. */
  contains(direction: Float64Array): boolean {
    for (let j = this.context.structure.n; j < direction.length; j++)
      if (this.held[j] && Math.abs(direction[j]) > NEAR ** 2 * this.sizes[j]) return false;
    return true;
  }

  /** How far the bounds and the linearised rows let one go along `side` times a direction. */
  reach(direction: Float64Array, side = 1): number {
    let reach = Infinity;
    const length = this.lengthOf(direction);
    for (let j = 0; j < direction.length; j++)
      reach = Math.min(reach, this.reachOf(j, side * direction[j], length));
    return reach;
  }

  /** Holds whatever is near, and stops a direction within `distance`. Returns whether there was any. */
  holdBlocking(direction: Float64Array, distance: number): boolean {
    const length = this.lengthOf(direction);
    let found = false;
    for (let j = 0; j < direction.length; j++) {
      const reach = this.reachOf(j, direction[j], length);
      if (this.held[j] || !(reach <= distance)) continue;
      if (reach * Math.abs(direction[j]) > NEAR * this.knownSizeOf(j)) continue;
      this.forgone += Math.max(0, -this.rates[j] * direction[j] * reach);
      this.held[j] = 1;
      this.inward[j] = -Math.sign(direction[j]);
      found = true;
    }
    return found;
  }

  isViolated(j: number): boolean {
    const { scaling, settings } = this.context;
    if (this.weight > 0) return false;
    const violation = excess(this.point.values[j], scaling.lower[j], scaling.upper[j]);
    return violation > settings.feasibilityTolerance * Math.min(1, scaling.factors[j]);
  }

  private knownSizeOf(j: number): number {
    const { structure, sizes, scaling } = this.context;
    return j < structure.n ? sizes.proven(j) * scaling.factors[j] : this.sizes[j];
  }

  private reachOf(j: number, rate: number, length: number): number {
    const { lower, upper } = this.context.scaling;
    const slight = this.held[j] && j >= this.context.structure.n ? NEAR ** 2 : ROUNDING;
    if (Math.abs(rate) <= slight * length * this.sizes[j] || this.isViolated(j)) return Infinity;
    return Math.max(0, ((rate > 0 ? upper[j] : lower[j]) - this.point.values[j]) / rate);
  }

  private classify(j: number, rate: number): void {
    const { structure, settings, scaling } = this.context;
    const { lower, upper } = scaling;
    const { coarse, negligible } = this.tolerances;
    const below = this.point.values[j] - lower[j];
    const above = upper[j] - this.point.values[j];
    const inward = below <= above ? 1 : -1;
    const room = Math.min(below, above);
    const force = inward * rate * this.sizes[j];
    const isVariable = j < structure.n;
    const terms = isVariable ? this.weight * Math.abs(this.point.gradient[j]) * this.sizes[j] : 0;
    const isFirm = force > FIRM * coarse + settings.functionPrecision * terms;
    const isOn =
      room <= (isFirm ? NEAR : isVariable ? 0 : NEAR ** 2) * this.knownSizeOf(j) &&
      Math.abs(rate) * room <= coarse &&
      force >= -negligible;
    if (lower[j] < upper[j] && !isOn) return;
    this.held[j] = 1;
    if (lower[j] < upper[j] && !isFirm) this.inward[j] = inward;
  }
}

/** A row's size is the most that one variable's size changes it. */
function scaledSizes(
  { structure, scaling }: Context,
  { jacobian }: Point,
  lengths: Float64Array,
): Float64Array {
  const { n, m, linear, lower, upper } = structure;
  const { columnStart, rowIndex } = linear;
  const scaled = reals(n + m);
  for (let j = 0; j < n; j++) {
    scaled[j] = lengths[j] * scaling.factors[j];
    for (let p = columnStart[j]; lower[j] < upper[j] && p < columnStart[j + 1]; p++) {
      const i = n + rowIndex[p];
      scaled[i] = Math.max(scaled[i], Math.abs(jacobian[p]) * scaled[j]);
    }
  }
  return scaled;
}
