import type { Model } from '@superbasic/model';
import { CaseSolver, planSweep, type SweepPlan } from '../cases/case-solver.js';
import type { CaseTable } from '../cases/table.js';
import type { Venue } from '../places/venue.js';
import { Backlog } from './backlog.js';
import type { Batch, ModelSource } from './batch.js';
import { caseSolverOf } from './chunk-solver.js';
import { dispatch, type Solved } from './dispatch.js';

export interface SweepOrder extends Pick<SweepPlan, 'starts' | 'seed' | 'warm'> {
  readonly source: ModelSource;
  /** The source, built. Its parameters are changed. */
  readonly model: Model;
  readonly table: CaseTable;
  readonly options: Batch['options'];
  readonly signal?: AbortSignal;
  /** Whether an earlier run has solved a case. */
  isDone?(index: number): boolean;
}

/** Yields the cases in chunks, as they end. After an abort it leaves out those that have not. */
export function runSweep(order: SweepOrder, venue: Venue): AsyncGenerator<Solved> {
  const { source, model, table, options, signal, isDone = () => false } = order;
  const plan = planSweep(model, table, order);
  const batch: Batch = { kind: 'sweep', source, options, plan };
  const backlog = new Backlog({ count: table.count, chain: plan.chain, isDone, table });
  const solver = caseSolverOf(new CaseSolver(model, plan), options);
  return dispatch({ batch, backlog, solver, halt: { signal, deadline: Infinity } }, venue);
}
