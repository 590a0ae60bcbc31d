import type { CscMatrix } from '@superbasic/sparse-la';
import { reals } from '@superbasic/sparse-la/internal';
import type { SlackProblem } from '../slack-problem.js';
import { balance } from './balance.js';
import { KktFactor } from './kkt-factor.js';
import { fillKkt, kktPattern, multiplyKkt } from './kkt-matrix.js';
import { LowRankTerms } from './low-rank.js';
import type { Pair } from './point.js';
import { type FactoredOperator, Refinement } from './refinement.js';
import { largest } from './vectors.js';

/** Added to the balanced diagonal, so that dependent rows and flat directions can be factorised. */
const PRIMAL_REGULARIZATION = 1e-12;
const DUAL_REGULARIZATION = 1e-13;
/** With this many equalities for each variable, their elimination would drown H in rounding error. */
const OVERDETERMINED = 2;
const OVERDETERMINED_REGULARIZATION = 1e-8;
const INEQUALITY_REGULARIZATION = 1e-17;
/** Regularisation is at most this part of a variable's own curvature, if it has any. */
const CURVATURE_SHARE = 1e-6;
/** A dependent row's pivot is all regularisation and rounding error, which stay below this. */
const DEPENDENT_PIVOT = 1e-9;

/** How well a solve is to meet its equations. */
export interface Accuracy {
  /** The errors allowed in a reduced cost and in a row. */
  dual: number;
  primal: number;
  /** The error allowed beside the balanced right-hand side. */
  relative: number;
  /** The most solves to spend on refinement. */
  steps: number;
}

export const UNREFINED: Accuracy = { dual: 0, primal: 0, relative: 0, steps: 0 };

/**
 * The Newton equations of both methods, for a diagonal D over x and s:
 *
 *     (H + Dx) dx - A'dy = force_x,     Ds ds + dy = force_s,     A dx - ds = -rowResidual
 *
 * They are solved through [H + Dx, A'; A, -1/Ds]. An infinite entry of D holds its variable, and a
 * zero in Ds drops its row, without a change of pattern: one analysis serves every factorisation.
 */
export class KktSystem implements FactoredOperator {
  /** D. Set it before a factorisation, and leave it until the last solve. */
  readonly diagonal: Float64Array;
  /** On the equalities. Less is more exact where rows are nearly dependent, but not if they are wholly so. */
  dualRegularization = DUAL_REGULARIZATION;
  /** See `balance`. */
  readonly scale: Float64Array;
  /** `scale`, with zeros for held variables and dropped rows. */
  private readonly liveScale: Float64Array;
  /** Equalities that are left out, as the others imply them. */
  private implied: number[] = [];
  private readonly matrix: CscMatrix;
  readonly factor: KktFactor;
  private readonly lowRank: LowRankTerms;
  private readonly refinement: Refinement;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;

  constructor(private readonly problem: SlackProblem) {
    const size = problem.lower.length;
    this.diagonal = reals(size);
    this.scale = reals(size);
    this.liveScale = reals(size);
    this.rightSide = reals(size);
    this.solution = reals(size);
    this.matrix = kktPattern(problem);
    this.factor = new KktFactor(this.matrix, problem.analyses);
    this.lowRank = new LowRankTerms(this.factor, problem.matrix.columns);
    this.refinement = new Refinement(this, size);
  }

  rebalance(): void {
    balance(this.problem, this.scale, this.solution);
    this.implied = [];
  }

  /**
   * Until the next `rebalance`, leaves out the equalities that the last factor found dependent, if
   * that pays. They come late in its order, where rows cost most. D must have been well scaled.
   */
  omitDependentRows(): void {
    const { factor, diagonal } = this;
    if (!factor.isDear) return;
    const isEquality = (j: number) => j >= this.problem.matrix.columns && diagonal[j] === Infinity;
    const rows = factor.ldl.dependentRows(DEPENDENT_PIVOT).filter(isEquality);
    const live = this.liveScale.slice();
    for (const j of rows) live[j] = 0;
    if (rows.length > 0 && factor.narrowTo(live)) this.implied = rows;
  }

  /** Factorises with `proximal` added to Dx. True if H + D is convex on the null space of the rows. */
  factorize(proximal: number, isKnownConvex = false): boolean {
    const { problem, diagonal, scale, liveScale, matrix } = this;
    const { columnStart, values } = matrix;
    const n = problem.matrix.columns;
    const size = diagonal.length;
    let held = 0;
    for (let j = 0; j < size; j++) {
      liveScale[j] = diagonal[j] === (j < n ? Infinity : 0) ? 0 : scale[j];
      if (diagonal[j] === Infinity) held++;
    }
    for (const j of this.implied) liveScale[j] = 0;
    const dualRegularization =
      held > OVERDETERMINED * n ? OVERDETERMINED_REGULARIZATION : this.dualRegularization;
    fillKkt(problem, liveScale, matrix);
    const exact = this.solution;
    for (let j = 0; j < size; j++) {
      const square = liveScale[j] * liveScale[j];
      const place = columnStart[j];
      if (j < n) {
        const curvature = values[place] + square * (problem.shift + proximal);
        exact[j] = square === 0 ? 1 : curvature + square * diagonal[j];
        const most = curvature > 0 ? CURVATURE_SHARE * curvature : Infinity;
        values[place] = exact[j] + Math.min(PRIMAL_REGULARIZATION, most);
      } else {
        exact[j] = square === 0 ? -1 : -square / diagonal[j];
        // An inequality has a diagonal of its own. More would blur rows that are nearly dependent.
        const isEquality = diagonal[j] === Infinity;
        values[place] = exact[j] - (isEquality ? dualRegularization : INEQUALITY_REGULARIZATION);
      }
    }
    const convex =
      problem.hessian && !isKnownConvex
        ? this.hasConvexInertia()
        : this.factor.factorize(liveScale, size);
    for (let j = 0; j < size; j++) values[columnStart[j]] = exact[j];
    return convex && this.lowRank.factorize(problem.hessian?.parts, liveScale);
  }

  /** The force on the slack of a dropped row is taken as zero. */
  solve(
    force: Float64Array,
    rowResidual: Float64Array,
    accuracy: Accuracy,
    step: Pick<Pair, 'z' | 'y'>,
  ): void {
    const { diagonal, scale, liveScale, rightSide, solution } = this;
    const n = this.problem.matrix.columns;
    const size = diagonal.length;
    for (let j = 0; j < n; j++) rightSide[j] = liveScale[j] * force[j];
    for (let j = n; j < size; j++) {
      rightSide[j] = liveScale[j] && liveScale[j] * (force[j] / diagonal[j] - rowResidual[j - n]);
    }
    solution.set(rightSide);
    this.solveNearby(solution);
    if (accuracy.steps > 0) {
      const { weights } = this.refinement;
      const norm = largest(rightSide) + 1e-100;
      const most = accuracy.relative * norm;
      const least = Number.EPSILON * norm;
      for (let j = 0; j < size; j++) {
        const allowed = scale[j] * (j < n ? accuracy.dual : accuracy.primal);
        weights[j] = 1 / Math.max(least, Math.min(most, allowed));
      }
      this.refinement.refine(rightSide, solution, accuracy.steps);
    }
    for (let j = 0; j < n; j++) step.z[j] = liveScale[j] * solution[j];
    for (let j = n; j < size; j++) step.y[j - n] = -liveScale[j] * solution[j];
    this.recoverSlacks(force, rowResidual, step);
  }

  multiply(v: Float64Array, product: Float64Array): void {
    multiplyKkt(this.matrix, v, product);
    this.lowRank.addProduct(v, product);
  }

  solveNearby(v: Float64Array): void {
    this.factor.ldl.solve(v);
    this.lowRank.correct(v);
  }

  /**
   * The matrix has at least m negative eigenvalues, and exactly m if the face is convex. A factor
   * that shows fewer has been spoilt by growth, which could as well hide negative curvature.
   */
  private hasConvexInertia(): boolean {
    const { factor, liveScale } = this;
    const { matrix, hessian } = this.problem;
    while (factor.factorize(liveScale, matrix.rows)) {
      const isSpoilt = factor.ldl.inertia.positive > matrix.columns;
      if (!isSpoilt || hessian?.isConvex?.() || !factor.raiseThreshold()) return true;
    }
    return false;
  }

  /** Takes ds from whichever of its two equations does not magnify the error of the solve. */
  private recoverSlacks(
    force: Float64Array,
    rowResidual: Float64Array,
    { z, y }: Pick<Pair, 'z' | 'y'>,
  ): void {
    const { diagonal, scale } = this;
    const { columns: n, columnStart, rowIndex, values } = this.problem.matrix;
    z.set(rowResidual, n);
    for (let j = 0; j < n; j++) {
      const move = z[j];
      for (let k = columnStart[j]; k < columnStart[j + 1]; k++) {
        z[n + rowIndex[k]] += values[k] * move;
      }
    }
    for (let j = n; j < z.length; j++) {
      if (diagonal[j] > scale[j] * scale[j]) z[j] = (force[j] - y[j - n]) / diagonal[j];
      else if (diagonal[j] > 0) y[j - n] = force[j] - diagonal[j] * z[j];
    }
  }
}
