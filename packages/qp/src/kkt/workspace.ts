import { reals } from '@superbasic/sparse-la/internal';
import { blankRecord, type MinorIteration, type Monitor } from '../monitor.js';
import type { Controls, Ending, SlackProblem } from '../slack-problem.js';
import { provesInfeasible } from './certificates.js';
import { KktSystem } from './kkt-system.js';
import { Pair, type Point } from './point.js';
import { dot } from './vectors.js';

const SHIFT_GROWTH = 6;
const LARGEST_SHIFT = 1e40;

/** What the two methods share in the course of a solve. */
export class Workspace {
  readonly system: KktSystem;
  readonly step: Pair;
  readonly force: Float64Array;
  controls!: Controls;
  iterations = 0;
  /** The evidence for an ending of `infeasible` or `unbounded`. */
  certificate: Float64Array | undefined = undefined;
  private record: MinorIteration | undefined = undefined;

  constructor(
    readonly problem: SlackProblem,
    private readonly monitor: Monitor | undefined,
  ) {
    this.system = new KktSystem(problem);
    this.step = new Pair(problem);
    this.force = reals(problem.lower.length);
  }

  begin(controls: Controls): void {
    this.controls = controls;
    this.iterations = 0;
    this.system.factor.begin(controls.deadline);
    this.system.rebalance();
  }

  get isOutOfTime(): boolean {
    return performance.now() > this.controls.deadline;
  }

  /** Factorises, under `convexify` with as much shift as it takes to make the inertia right. */
  factorizeConvex(): boolean {
    while (!this.system.factorize(0)) {
      if (this.isOutOfTime) return false;
      // Past the norm of H, a wrong inertia can only be rounding error.
      if (this.problem.shift >= hessianBound(this.problem)) return this.system.factorize(0, true);
      if (!this.raiseShift()) return false;
    }
    return true;
  }

  /** False if the shift may not be raised. */
  raiseShift(): boolean {
    const { problem, controls } = this;
    if (controls.curvature !== 'convexify' || problem.shift > LARGEST_SHIFT) return false;
    problem.shift = Math.max(SHIFT_GROWTH * problem.shift, controls.firstShift, 1e-20);
    this.system.rebalance();
    return true;
  }

  /** Keeps y as the certificate if it proves that no point like `near` is feasible. */
  refutes(y: Float64Array, near: Point): boolean {
    const tolerance = this.controls.feasibilityTolerance;
    if (!provesInfeasible(this.problem, y, near.primalSize, tolerance)) return false;
    this.certificate = y;
    return true;
  }

  /** The limit, if any, that forbids another iteration. */
  limitReached(): Ending | undefined {
    if (this.controls.signal?.aborted) return 'stopped';
    if (this.iterations >= this.controls.iterationLimit) return 'iteration-limit';
    return this.isOutOfTime ? 'time-limit' : undefined;
  }

  /** Counts an iteration that ended at `point`. True if the monitor asks to stop. */
  endIteration(point: Point, length: number, dualResidual: number): boolean {
    this.iterations++;
    if (!this.monitor?.iteration) return false;
    this.record ??= blankRecord();
    const { record, problem } = this;
    record.infeasibilities = 0;
    record.infeasibilitySum = 0;
    const n = problem.matrix.columns;
    for (let j = 0; j < point.z.length; j++) {
      const value = point.z[j] + (j < n ? 0 : point.rowResidual[j - n]);
      const violation = Math.max(problem.lower[j] - value, value - problem.upper[j]);
      if (violation <= this.controls.feasibilityTolerance) continue;
      record.infeasibilities++;
      record.infeasibilitySum += violation;
    }
    record.iteration = this.iterations;
    record.phase = problem.hessian ? 'quadratic' : 'linear';
    record.step = length;
    record.objective = point.objective;
    record.reducedGradientNorm = dualResidual;
    record.factorNonzeros = this.system.factor.ldl.storedEntries;
    return this.monitor.iteration(record) === true;
  }
}

/** A bound on the eigenvalues of the sparse part of H, by the Frobenius norm. */
function hessianBound({ hessian }: SlackProblem): number {
  const values = hessian?.parts?.sparse.values;
  return values ? Math.sqrt(2 * dot(values, values, values.length)) : 0;
}
