import { ActiveSetSolver } from '@superbasic/qp/internal';
import { objectiveAt, snapshotOf } from '../../driver/report.js';
import type { Iteration, IterationDetail } from '../../events.js';
import type { Context } from '../../problem/context.js';
import type { Request } from '../../requests.js';
import type { Measures } from '../../verify/convergence.js';
import type { SqpMethod } from './sqp.js';

/** Tells the observer that an iteration has ended, and returns the request that tells the driver. */
export function announce(context: Context, descent: SqpMethod, error: Measures): Request {
  const { oracle, run } = context;
  const describe = (): Iteration => ({
    iteration: oracle.iterations,
    x: descent.point.x.slice(),
    objective: objectiveAt(context, descent.point),
    feasibility: error.feasibility,
    optimality: error.optimality,
    step: descent.accepted?.alpha ?? 0,
    superbasics: descent.subproblem.qp.solver.superbasics,
    elastic: descent.elastic.isOn,
    minorIterations: oracle.minorIterations,
    evaluations: oracle.evaluations,
  });
  run.observer?.major?.(describe(), detailOf(context, descent), () =>
    snapshotOf(context, descent.iterate()),
  );
  return { kind: 'iteration', describe };
}

export function detailOf(
  { oracle, structure }: Context,
  descent: SqpMethod | undefined,
): IterationDetail {
  const solver = descent?.subproblem.qp.solver;
  const activeSet = solver instanceof ActiveSetSolver ? solver : undefined;
  const merit = descent?.merit.lastValue ?? descent?.point.objective ?? 0;
  return {
    merit: structure.sign === 0 ? merit : structure.sign * merit + (structure.source.constant ?? 0),
    penaltyNorm: descent?.merit.penaltyNorm ?? 0,
    factorNonzeros: solver?.factorNonzeros ?? 0,
    basisSwaps: activeSet?.basisSwaps ?? 0,
    reducedHessianCondition: activeSet?.reducedHessianCondition ?? 0,
    remarks: descent?.remarks.slice() ?? [],
    degenerateSteps: oracle.degenerateSteps,
    forwardDifferenceCalls: oracle.forwardCalls,
    centralDifferenceCalls: oracle.centralCalls,
    checkCalls: oracle.checkCalls,
  };
}
