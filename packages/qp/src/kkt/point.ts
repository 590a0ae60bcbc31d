import { reals } from '@superbasic/sparse-la/internal';
import type { Controls, SlackProblem } from '../slack-problem.js';
import { addMultiple, dot, largest } from './vectors.js';

/** A residual this small beside the terms that it sums is rounding error. */
const ROUNDING = 1e-14;
/** But runaway multipliers excuse no more error than this part of the objective's slope. */
const MOST_EXCUSED = 1e-6;

/** Sets the first n entries of `product` to (H + shift I) x. */
export function multiplyHessian(problem: SlackProblem, x: Float64Array, product: Float64Array) {
  const n = problem.matrix.columns;
  if (problem.hessian) problem.hessian.multiply(x, product);
  else product.fill(0, 0, n);
  if (problem.shift !== 0) addMultiple(product, problem.shift, x, n);
}

/** A primal-dual point, or a step from one: z = (x, s), and the row multipliers y. */
export class Pair {
  readonly z: Float64Array;
  readonly y: Float64Array;

  constructor({ matrix }: SlackProblem) {
    this.z = reals(matrix.columns + matrix.rows);
    this.y = reals(matrix.rows);
  }

  copy(other: Pair): void {
    this.z.set(other.z);
    this.y.set(other.y);
  }

  advance(step: Pair, primalLength: number, dualLength: number): void {
    addMultiple(this.z, primalLength, step.z, this.z.length);
    addMultiple(this.y, dualLength, step.y, this.y.length);
  }
}

/** A point, and what `evaluate` last found there. */
export class Point extends Pair {
  /** cost + H x - A'y for x, then y for the slacks. */
  readonly reducedCosts: Float64Array;
  /** A x - s. */
  readonly rowResidual: Float64Array;
  /** cost'x + x'Hx / 2, without penalties. */
  objective = 0;
  /** The largest entry of z, and the largest sum of the sizes of a reduced cost's terms. */
  primalSize = 0;
  dualSize = 0;
  /** The largest slope of the objective, with those of its penalties. */
  private slope = 0;

  constructor(private readonly problem: SlackProblem) {
    super(problem);
    this.reducedCosts = reals(this.z.length);
    this.rowResidual = reals(this.y.length);
  }

  evaluate(): void {
    const { z, y, reducedCosts, rowResidual, problem } = this;
    const { rows: m, columns: n, columnStart, rowIndex, values } = problem.matrix;
    const { cost, penalty } = problem;
    multiplyHessian(problem, z, reducedCosts);
    this.objective = dot(cost, z, n) + dot(reducedCosts, z, n) / 2;
    let slope = 0;
    for (let i = 0; i < m; i++) {
      if (penalty[n + i] < Infinity) slope = Math.max(slope, Math.abs(y[i]));
      rowResidual[i] = -z[n + i];
      reducedCosts[n + i] = y[i];
    }
    let dualSize = largest(y);
    for (let j = 0; j < n; j++) {
      const value = z[j];
      let price = 0;
      let terms = Math.abs(cost[j]) + Math.abs(reducedCosts[j]);
      if (terms > slope) slope = terms;
      for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
        const term = values[k] * y[rowIndex[k]];
        price += term;
        terms += Math.abs(term);
        rowResidual[rowIndex[k]] += values[k] * value;
      }
      if (terms > dualSize) dualSize = terms;
      reducedCosts[j] += cost[j] - price;
    }
    this.dualSize = dualSize;
    this.slope = slope;
    this.primalSize = largest(z);
  }

  /** The caller's tolerance, or `relative` to the point if that is less, but above rounding error. */
  primalTolerance({ feasibilityTolerance }: Controls, relative = Infinity): number {
    const tolerance = Math.min(feasibilityTolerance, relative * (this.primalSize + 1e-100) + 1e-15);
    return Math.max(tolerance, ROUNDING * this.primalSize);
  }

  dualTolerance({ optimalityTolerance }: Controls, relative = Infinity): number {
    const tolerance = Math.min(optimalityTolerance, relative * (this.dualSize + 1e-100));
    return Math.max(tolerance, Math.min(ROUNDING * this.dualSize, MOST_EXCUSED * this.slope));
  }
}
