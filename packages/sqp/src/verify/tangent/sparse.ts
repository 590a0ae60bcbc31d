import { type Accuracy, KktSystem, Pair, type SlackProblem } from '@superbasic/qp/internal';
import { reals, withValues } from '@superbasic/sparse-la/internal';
import type { Context } from '../../problem/context.js';
import type { Face } from '../face.js';
import type { Tangent } from './tangent.js';

/** Curvature below this share of a variable's largest is put down to error in the multipliers. */
const SLIGHT = 1e-7;
const GROWTH = 30;
/** Inverse iteration is quick only if the diagonal is within about this factor of the least. */
const CLOSE = 1.3;
const ACCURACY: Accuracy = { dual: 0, primal: 0, relative: 0, steps: 2 };

/**
 * For many variables: a sparse factor of [M J'; J 0]. With second derivatives M is H plus as little
 * of a diagonal as makes it convex on the face, so the factor's inertia tests the curvature.
 */
export class SparseTangent implements Tangent {
  readonly isNewton: boolean;
  isConvex = false;
  readonly dimension: number;
  readonly metric: Float64Array;
  private readonly system: KktSystem;
  private readonly force: Float64Array;
  private readonly residual: Float64Array;
  private readonly pair: Pair;

  constructor(
    private readonly context: Context,
    private readonly face: Face,
    usesHessian: boolean,
  ) {
    const { structure, scaling, secondDerivatives, oracle } = context;
    const { n, m, linear } = structure;
    const problem: SlackProblem = {
      matrix: withValues(linear, face.point.jacobian),
      cost: face.point.gradient,
      lower: scaling.lower,
      upper: scaling.upper,
      penalty: scaling.upper,
      hessian: usesHessian ? secondDerivatives : undefined,
      shift: 0,
      analyses: structure.analyses,
    };
    this.isNewton = problem.hessian !== undefined;
    this.dimension = n - face.held.subarray(0, n).reduce((count, flag) => count + flag, 0);
    this.force = reals(n + m);
    this.residual = reals(m);
    this.pair = new Pair(problem);
    this.system = new KktSystem(problem);
    this.system.factor.begin(oracle.deadline);
    this.system.rebalance();
    this.metric = this.metricOf();
    this.convexify();
  }

  solve(
    force: Float64Array | undefined,
    moves: Float64Array | undefined,
    step: Float64Array,
  ): void {
    const { n, m } = this.context.structure;
    for (let j = 0; j < n; j++) this.force[j] = force ? force[j] : 0;
    for (let i = 0; i < m; i++) this.residual[i] = moves && this.face.held[n + i] ? -moves[i] : 0;
    this.system.solve(this.force, this.residual, ACCURACY, this.pair);
    for (let j = 0; j < n; j++) step[j] = this.pair.z[j];
  }

  private convexify(): void {
    let enough = this.isNewton ? SLIGHT : 1;
    while (!this.factorize(enough) && enough < 1 / SLIGHT ** 2) enough *= GROWTH;
    this.isConvex = enough === SLIGHT;
    if (this.isConvex || !this.isNewton) return;
    for (let ratio = GROWTH; ratio > CLOSE; ) {
      ratio = Math.sqrt(ratio);
      if (this.factorize(enough / ratio)) enough /= ratio;
    }
    this.factorize(enough);
  }

  /** With this share of the metric added. Returns whether the sum is convex on the face. */
  private factorize(share: number): boolean {
    const { structure, oracle } = this.context;
    const { held } = this.face;
    const { diagonal } = this.system;
    for (let j = 0; j < diagonal.length; j++)
      diagonal[j] = held[j] ? Infinity : j < structure.n ? share * this.metric[j] : 0;
    const succeeded = this.system.factorize(0);
    oracle.checkTime();
    return succeeded;
  }

  /** A diagonal as large as the Hessian, with each variable measured by its size. */
  private metricOf(): Float64Array {
    const { structure, secondDerivatives } = this.context;
    const { sizes, tolerances } = this.face;
    const largest = reals(structure.n);
    if (this.isNewton && secondDerivatives) {
      const { columnStart, rowIndex, values } = secondDerivatives.parts.sparse;
      for (let j = 0; j < structure.n; j++) {
        for (let p = columnStart[j]; p < columnStart[j + 1]; p++) {
          const i = rowIndex[p];
          const size = Math.abs(values[p]) * sizes[i] * sizes[j];
          largest[i] = Math.max(largest[i], size);
          largest[j] = Math.max(largest[j], size);
        }
      }
    }
    const least = this.isNewton ? tolerances.coarse / SLIGHT / structure.n || 1 : 1;
    return largest.map((size, j) => Math.max(size, least) / sizes[j] ** 2);
  }
}
