import type { Iteration, IterationDetail, Remark } from '../events.js';
import type { Context } from '../problem/context.js';
import type { PrimalDual } from '../problem/point.js';
import { objectiveAt, snapshotOf } from '../problem/snapshot.js';
import type { Steps } from '../requests.js';
import type { Measures } from '../verify/first-order.js';
import type { QpStatistics } from './qp.js';

/** What a method knows of its own iteration, for the listeners. */
export interface LogEntry {
  readonly step: number;
  readonly elastic: boolean;
  /** Of the minimised objective. */
  readonly merit: number;
  readonly penaltyNorm: number;
  readonly remarks: readonly Remark[];
  readonly statistics: QpStatistics;
}

/** Before any step. */
export function atRest(merit: number, superbasics = 0, factorNonzeros = 0): LogEntry {
  const statistics = { superbasics, factorNonzeros, basisSwaps: 0, reducedHessianCondition: 0 };
  return { step: 0, elastic: false, merit, penaltyNorm: 0, remarks: [], statistics };
}

/** Tells the observer and the driver that an iteration has ended, unless they have heard. */
export function* announce(
  context: Context,
  iterate: PrimalDual,
  error: Measures,
  record: LogEntry,
): Steps<void> {
  const { oracle, run } = context;
  if (oracle.announced === oracle.iterations) return;
  oracle.announced = oracle.iterations;
  const describe = (): Iteration => ({
    iteration: oracle.iterations,
    x: iterate.point.x.slice(),
    objective: objectiveAt(context, iterate.point),
    feasibility: error.feasibility,
    optimality: error.optimality,
    step: record.step,
    superbasics: record.statistics.superbasics,
    elastic: record.elastic,
    minorIterations: oracle.minorIterations,
    evaluations: oracle.evaluations,
  });
  run.observer?.major?.(describe(), detailOf(context, record), () => snapshotOf(context, iterate));
  yield* oracle.ask({ kind: 'iteration', describe });
}

export function detailOf({ oracle, structure }: Context, record: LogEntry): IterationDetail {
  const { merit, statistics } = record;
  return {
    merit: structure.sign === 0 ? merit : structure.sign * merit + (structure.source.constant ?? 0),
    penaltyNorm: record.penaltyNorm,
    factorNonzeros: statistics.factorNonzeros,
    basisSwaps: statistics.basisSwaps,
    reducedHessianCondition: statistics.reducedHessianCondition,
    remarks: record.remarks.slice(),
    degenerateSteps: oracle.degenerateSteps,
    forwardDifferenceCalls: oracle.forwardCalls,
    centralDifferenceCalls: oracle.centralCalls,
    checkCalls: oracle.checkCalls,
  };
}
