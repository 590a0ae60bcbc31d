import { reals } from '@superbasic/sparse-la/internal';
import type { SlackProblem } from '../slack-problem.js';
import type { Move } from './move.js';
import { scatter } from './scatter.js';

/** How far below its rounding error a curvature must be to count as negative. */
const NEGATIVE_MARGIN = 1e3;
/** The relative error that a solve with the basis may leave in the entries of a move. */
const MOVE_ERROR = 1e-13;

/** The smooth part of the objective: its gradient, and its curvature along a move p. */
export class Objective {
  /** These two have a zero for each slack. */
  readonly gradient: Float64Array;
  /** (H + shift I) p for the move that was last measured. */
  readonly product: Float64Array;
  /** p'(H + shift I)p, and the size of the rounding error in it. */
  curvature = NaN;
  noise = NaN;
  /** What the curvature would be if none of its terms cancelled. */
  grossCurvature = NaN;
  private lengthSquared = NaN;
  private readonly direction: Float64Array;
  /** The size of each row of H, as far as products have shown it, and the largest of them. */
  private readonly rowSizes: Float64Array;
  private largestRow = NaN;

  constructor(
    private readonly problem: SlackProblem,
    private readonly x: Float64Array,
  ) {
    this.gradient = reals(x.length);
    this.product = reals(x.length);
    this.direction = reals(problem.cost.length);
    this.rowSizes = reals(problem.cost.length);
  }

  get isPositive(): boolean {
    return this.curvature > this.noise;
  }

  get isNegative(): boolean {
    return this.curvature < -NEGATIVE_MARGIN * this.noise;
  }

  /** Gauges H by one product with an irregular vector, since its entries cannot be read. */
  gauge(): void {
    const { direction, rowSizes } = this;
    for (let j = 0; j < direction.length; j++) direction[j] = scatter(j);
    this.multiply(direction, rowSizes);
    // The product may cancel by chance, and rounding error would then pass for curvature.
    const diagonal = this.problem.hessian?.diagonalEntries;
    let largest = 0;
    for (let j = 0; j < direction.length; j++) {
      direction[j] = 0;
      rowSizes[j] = Math.max(Math.abs(rowSizes[j]), Math.abs(diagonal?.[j] ?? 0));
      if (rowSizes[j] > largest) largest = rowSizes[j];
    }
    this.largestRow = largest;
  }

  computeGradient(): void {
    const { gradient } = this;
    const { cost } = this.problem;
    this.multiply(this.x, gradient);
    for (let j = 0; j < cost.length; j++) gradient[j] += cost[j];
  }

  /** Follows a step along the move that was last measured. */
  updateGradient(step: number): void {
    const { gradient, product } = this;
    for (let j = 0; j < this.direction.length; j++) gradient[j] += step * product[j];
  }

  measure(move: Move): void {
    const { direction, product, rowSizes } = this;
    const { count, variables, rates } = move;
    const n = direction.length;
    let lengthSquared = 0;
    for (let k = 0; k < count; k++) {
      if (variables[k] >= n) continue;
      direction[variables[k]] = rates[k];
      lengthSquared += rates[k] * rates[k];
    }
    this.multiply(direction, product);
    const inverseLength = 1 / Math.sqrt(lengthSquared || 1);
    let curvature = 0;
    let gross = 0;
    for (let k = 0; k < count; k++) {
      const j = variables[k];
      if (j >= n) continue;
      direction[j] = 0;
      const term = rates[k] * product[j];
      curvature += term;
      rowSizes[j] = Math.max(rowSizes[j], Math.abs(product[j]) * inverseLength);
      gross += Math.max(Math.abs(term), rowSizes[j] * rates[k] * rates[k]);
    }
    this.curvature = curvature;
    this.grossCurvature = gross;
    this.lengthSquared = lengthSquared;
    this.noise = 4 * Number.EPSILON * gross + MOVE_ERROR ** 2 * this.largestRow * lengthSquared;
  }

  /** Turns round the move that was last measured. */
  reverse(move: Move): void {
    const { product } = this;
    for (let k = 0; k < move.count; k++) move.rates[k] = -move.rates[k];
    for (let j = 0; j < this.direction.length; j++) product[j] = -product[j];
  }

  /** Raises the shift by enough to make the last move's curvature clearly positive. */
  raiseShift(firstShift: number): void {
    const { problem } = this;
    const needed = this.curvature < 0 ? -this.curvature / this.lengthSquared : 0;
    const shift = Math.max(firstShift, 4 * problem.shift, problem.shift + 2 * needed);
    problem.shift = shift > 0 ? shift : Math.sqrt(Number.EPSILON);
    this.gauge();
    this.computeGradient();
  }

  /** cost'x + x'(H + shift I)x / 2, from the gradient. */
  value(): number {
    const { cost } = this.problem;
    let sum = 0;
    for (let j = 0; j < cost.length; j++) sum += (cost[j] + this.gradient[j]) * this.x[j];
    return sum / 2;
  }

  private multiply(vector: Float64Array, product: Float64Array): void {
    const { hessian, shift } = this.problem;
    const n = this.direction.length;
    if (hessian) hessian.multiply(vector, product);
    else product.fill(0);
    if (shift !== 0) for (let j = 0; j < n; j++) product[j] += shift * vector[j];
  }
}
