import { copyOf, reals } from '@superbasic/sparse-la/internal';
import type { Prelude } from '../requests.js';
import { clamp, excess } from '../vectors.js';
import type { Point } from './point.js';
import type { Structure } from './structure.js';

/** A size stands unless the functions' response puts it out by more than this factor. */
const TOLERATED = 100;
/** The share of a slope's response to one step that is remembered after the next. */
const MEMORY = 0.1;
/** A step that moves some variable by this share of its size is a long one. */
export const LONG = 1e-2;
const MOST_WITH_SLOPES = 30;

/**
 * How large each variable and the objective are, in the caller's units. It is all learnt from the
 * bounds, the start and the path, so it follows any change of units.
 */
export class Sizes {
  /** How far each variable may be expected to move. */
  readonly variables: Float64Array;
  /** How far each has been from the start. */
  readonly travelled: Float64Array;
  /** How much each reduced gradient would change if the last steps went on for a whole size. */
  readonly responses: Float64Array;
  /** The latest reduced gradients, if they are to be kept. */
  slopes: Float64Array[] | undefined = undefined;
  /** The last step, and the one before. */
  step: Float64Array;
  previousStep: Float64Array;
  steps = -1;
  /** How many of the latest steps were short. */
  shortSteps = -1;
  /** How much the objective changes over the variables' sizes, as seen from the last point. */
  response = 0;
  /** The first that was not zero. */
  firstResponse = 0;
  /** The least, along the path, of the worst violation of a row, scaled or not. */
  leastViolation = Infinity;
  private lowest = Infinity;
  private highest = -Infinity;
  private inherited = 0;
  private firstOrder = 0;
  private readonly start: Float64Array;
  private readonly x: Float64Array;
  private readonly reduced: Float64Array;
  private readonly fittedAt: Float64Array;

  constructor(
    private readonly structure: Structure,
    start: ArrayLike<number>,
  ) {
    const { n, lower, upper } = structure;
    this.variables = reals(n);
    this.travelled = reals(n);
    this.responses = reals(n);
    this.step = reals(n);
    this.previousStep = reals(n);
    this.reduced = reals(n);
    this.start = reals(n);
    for (let j = 0; j < n; j++) {
      this.start[j] = clamp(start[j], lower[j], upper[j]);
      this.variables[j] = Math.min(Math.max(Math.abs(this.start[j]), 1), upper[j] - lower[j]) || 1;
    }
    this.x = copyOf(this.start);
    this.fittedAt = copyOf(this.start);
  }

  /** Without second derivatives, they show along which directions nothing was ever learnt. */
  keepSlopes(): void {
    if (this.structure.n <= MOST_WITH_SLOPES) this.slopes ??= [];
  }

  /** The range of the objective along the path. */
  get variation(): number {
    return this.inherited + Math.max(0, this.highest - this.lowest);
  }

  /**
   * The objective's own unit. A wild start inflates its variation, and a variable with an offset
   * its response, so the smaller counts. Along an asymptote that would shrink until it underflowed.
   */
  get objective(): number {
    const { variation } = this;
    const unit = Math.min(Math.max(variation, this.firstOrder / TOLERATED), this.response);
    return Math.max(unit, Number.EPSILON * Number.EPSILON * Math.min(1, variation));
  }

  /** Takes over the path of a method that ended at this start. */
  inherit({ start, decrease, curvature, iterations }: Prelude): void {
    for (let j = 0; j < start.length; j++) {
      this.travelled[j] = Math.abs(this.x[j] - start[j]);
      this.variables[j] = this.extent(j, this.x[j]);
      this.responses[j] = curvature[j] * this.variables[j];
    }
    this.start.set(start);
    this.inherited = decrease;
    this.steps = iterations;
  }

  /** Learns from an iterate, and its scaled reduced gradient. */
  visit(
    { x, objective, gradient, values }: Point,
    reduced: Float64Array,
    factors: Float64Array,
  ): void {
    const { variables, travelled, responses, fittedAt } = this;
    const step = this.previousStep;
    let length = 0;
    for (let j = 0; j < x.length; j++) {
      variables[j] = Math.max(variables[j], Math.abs(x[j] - fittedAt[j]));
      const reached = Math.max(Math.abs(x[j]), Math.abs(this.x[j]), travelled[j]);
      length = Math.max(length, Math.abs(x[j] - this.x[j]) / Math.min(variables[j], reached) || 0);
    }
    const isStep = length > 0 && this.steps >= 0;
    let firstOrder = 0;
    let secondOrder = 0;
    for (let j = 0; j < x.length; j++) {
      const slope = reduced[j] * factors[j];
      if (isStep) {
        step[j] = x[j] - this.x[j];
        travelled[j] = Math.max(travelled[j], Math.abs(x[j] - this.start[j]));
        responses[j] = Math.max(MEMORY * responses[j], Math.abs(slope - this.reduced[j]) / length);
      }
      this.x[j] = x[j];
      this.reduced[j] = slope;
      if (this.structure.lower[j] === this.structure.upper[j]) continue;
      firstOrder += Math.abs(gradient[j]) * factors[j] * variables[j];
      secondOrder += responses[j] * variables[j];
    }
    if (isStep) {
      this.previousStep = this.step;
      this.step = step;
    }
    if (isStep || this.steps < 0) {
      this.steps++;
      this.shortSteps = length < LONG ? this.shortSteps + 1 : 0;
      if (this.slopes && this.slopes.push(copyOf(this.reduced)) > 2 * x.length + 2)
        this.slopes.shift();
    }
    this.firstOrder = firstOrder;
    this.response = firstOrder + secondOrder;
    this.firstResponse ||= this.response;
    this.lowest = Math.min(this.lowest, objective);
    this.highest = Math.max(this.highest, objective);
    const { lower, upper } = this.structure;
    let violation = 0;
    for (let j = x.length; j < values.length; j++)
      violation = Math.max(
        violation,
        excess(values[j], lower[j] * factors[j], upper[j] * factors[j]) / Math.min(1, factors[j]),
      );
    this.leastViolation = Math.min(this.leastViolation, violation);
  }

  /** The size of a variable, but for what may be no more than an offset in its value. */
  proven(j: number): number {
    const size = this.variables[j];
    return Math.min(size, Math.max(this.travelled[j], 1, size / TOLERATED ** 2));
  }

  /** The size of a variable by its value and its path alone. */
  extent(j: number, value: number): number {
    const { lower, upper } = this.structure;
    const extent = Math.max(Math.abs(value), this.travelled[j]) || this.variables[j];
    return Math.min(extent, upper[j] - lower[j]) || 1;
  }

  /**
   * Sizes each variable anew, so that none moves the functions far more than the rest. `curvatures`
   * is the diagonal of the Hessian of weight * f - pi'c, with NaN where it is not known. With a
   * `weight` of 0, `change` is what counts as a large change in that.
   *
   * Returns sizes under which none moves them far less, either. A slope may be small by chance, so
   * those are for looking around, and a size only grows once a step has gone that far.
   */
  fit(
    point: Point,
    curvatures: Float64Array,
    factors: Float64Array,
    weight = 1,
    change = 0,
  ): Float64Array {
    const { n, lower, upper, linear } = this.structure;
    const { variables } = this;
    const { x, gradient, jacobian } = point;
    const before = copyOf(variables);
    const slopes = reals(n);
    for (let j = 0; j < n; j++) {
      if (!Number.isNaN(curvatures[j])) variables[j] = this.extent(j, x[j]);
      slopes[j] = lower[j] < upper[j] ? weight * Math.abs(gradient[j]) * factors[j] : 0;
    }
    const typical = weight > 0 ? this.typicalChange(point, slopes, curvatures) : change;
    const lengths = reals(n);
    for (let j = 0; j < n; j++) {
      // The root of slope t + curvature t^2 / 2 = typical.
      const root = Math.hypot(
        slopes[j],
        Math.sqrt(2 * typical) * Math.sqrt(Math.abs(curvatures[j])),
      );
      lengths[j] = typical > 0 ? (2 * typical) / (slopes[j] + root) : Infinity;
      if (lengths[j] > 0 && lengths[j] < variables[j] / TOLERATED) variables[j] = lengths[j];
    }

    const rows = this.rowSizes(point, factors);
    let firstOrder = 0;
    let secondOrder = 0;
    for (let j = 0; j < n; j++) {
      let length = lengths[j];
      for (let p = linear.columnStart[j]; p < linear.columnStart[j + 1]; p++) {
        if (jacobian[p] !== 0)
          length = Math.min(length, rows[linear.rowIndex[p]] / Math.abs(jacobian[p] * factors[j]));
      }
      length = Math.min(length === Infinity ? before[j] : length, upper[j] - lower[j]);
      lengths[j] = length > TOLERATED * variables[j] ? length : variables[j];
      variables[j] = Math.max(variables[j], Math.min(lengths[j], before[j]));
      if (lower[j] === upper[j]) continue;
      firstOrder += slopes[j] * variables[j];
      secondOrder += Math.abs(curvatures[j]) * variables[j] ** 2 || 0;
    }
    this.fittedAt.set(x);
    if (weight > 0) {
      this.firstOrder = firstOrder;
      this.response = firstOrder + secondOrder;
    }
    return lengths;
  }

  /** The median change in the objective as one variable moves by its size, if that is credible. */
  private typicalChange(point: Point, slopes: Float64Array, curvatures: Float64Array): number {
    const { variables } = this;
    const { lower, upper } = this.structure;
    const changes = reals(slopes.length);
    const value = Math.abs(point.objective);
    // Variables on a plateau must not set the standard for the rest.
    const slight = Number.EPSILON * value;
    let count = 0;
    let gain = 0;
    let rounding = 0;
    for (let j = 0; j < slopes.length; j++) {
      if (lower[j] === upper[j]) continue;
      const curvature = Math.abs(curvatures[j]) || 0;
      const change = (slopes[j] + (curvature * variables[j]) / 2) * variables[j];
      if (change > slight && change < Infinity) changes[count++] = change;
      rounding += curvature * (TOLERATED * Number.EPSILON * point.x[j]) ** 2;
      gain += curvature > 0 ? (slopes[j] / curvature) * (slopes[j] / 2) : change;
    }
    if (count === 0) return 0;
    const median = changes.subarray(0, count).sort()[count >> 1];
    const most = Math.max(gain, value, this.variation);
    return most > rounding && median > TOLERATED * most
      ? most
      : Math.max(median, Math.min(gain, value));
  }

  /** For each scaled row: its value, or the most that one variable's size changes it. */
  private rowSizes({ values, jacobian }: Point, factors: Float64Array): Float64Array {
    const { n, m, lower, upper, linear } = this.structure;
    const rows = reals(m);
    for (let i = 0; i < m; i++) {
      const value = values[n + i] / factors[n + i];
      const distance = Math.min(Math.abs(value - lower[n + i]), Math.abs(value - upper[n + i]));
      rows[i] = distance * factors[n + i];
    }
    for (let j = 0; j < n; j++) {
      if (lower[j] === upper[j]) continue;
      const size = this.variables[j] * factors[j];
      for (let p = linear.columnStart[j]; p < linear.columnStart[j + 1]; p++)
        rows[linear.rowIndex[p]] = Math.max(rows[linear.rowIndex[p]], Math.abs(jacobian[p]) * size);
    }
    return rows;
  }
}
