import { reals } from '../pool.js';
import type { AssemblyTree } from './assembly-tree.js';
import { Multifrontal } from './multifrontal.js';
import { ScaledMatrix } from './scaled-matrix.js';
import { solveLower, solveLowerTransposed } from './substitution.js';

/** The numbers that go with one analysis: the scaled matrix, its factors, and solves with them. */
export class NumericFactor {
  readonly matrix: ScaledMatrix;
  readonly factors: Multifrontal;
  private readonly right: Float64Array;
  private readonly residual: Float64Array;
  private solution: Float64Array;
  private trial: Float64Array;

  constructor(readonly tree: AssemblyTree) {
    const size = tree.order.length;
    this.factors = new Multifrontal(tree);
    this.matrix = new ScaledMatrix(tree);
    this.right = reals(size);
    this.residual = reals(size);
    this.solution = reals(size);
    this.trial = reals(size);
  }

  solve(x: Float64Array): void {
    this.scaleIn(x, this.residual);
    this.substitute(this.solution);
    this.scaleOut(x);
  }

  solveRefined(b: ArrayLike<number>, x: Float64Array, tolerance: number, maxSteps: number): number {
    const { matrix, right, residual } = this;
    this.scaleIn(b, right);
    const rightNorm = maxNorm(right);
    residual.set(right);
    let error = Infinity;
    for (let step = 0; step <= maxSteps; step++) {
      const { solution, trial } = this;
      this.substitute(trial);
      if (step > 0) for (let v = 0; v < trial.length; v++) trial[v] += solution[v];
      const trialError =
        matrix.residual(right, trial, residual) / (rightNorm + maxNorm(trial) || 1);
      const converging = trialError < 0.5 * error;
      if (step === 0 || trialError < error) {
        this.solution = trial;
        this.trial = solution;
        error = trialError;
      }
      if (error <= tolerance || !converging) break;
    }
    this.scaleOut(x);
    return error;
  }

  /** out = (L D L')⁻¹ residual, which destroys the residual. */
  private substitute(out: Float64Array): void {
    const { storage, blocks } = this.factors;
    solveLower(storage, this.residual);
    blocks.solve(this.residual, out);
    solveLowerTransposed(storage, out);
  }

  private scaleIn(b: ArrayLike<number>, scaled: Float64Array): void {
    const { order } = this.tree;
    const { scale } = this.matrix;
    for (let v = 0; v < order.length; v++) scaled[v] = scale[v] * b[order[v]];
  }

  private scaleOut(x: Float64Array): void {
    const { order } = this.tree;
    const { scale } = this.matrix;
    const { solution } = this;
    for (let v = 0; v < order.length; v++) x[order[v]] = scale[v] * solution[v];
  }
}

function maxNorm(x: Float64Array): number {
  let norm = 0;
  for (let i = 0; i < x.length; i++) if (Math.abs(x[i]) > norm) norm = Math.abs(x[i]);
  return norm;
}
