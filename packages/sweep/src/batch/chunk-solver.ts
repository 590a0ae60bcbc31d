import { CaseSolver } from '../cases/case-solver.js';
import { regionOf, until } from '../hunt/hunt.js';
import type { Target } from '../hunt/target.js';
import { failure, type Outcome, outcomeOf } from '../outcome.js';
import {
  type Batch,
  type Chunk,
  type Halt,
  type HuntPlan,
  hasHalted,
  type Reply,
} from './batch.js';
import { modelOf, targetOf } from './sources.js';

/** Solves any chunk of one batch, in the thread that calls it. */
export type ChunkSolver = (chunk: Chunk, halt: Halt) => Reply;

/** Builds the batch's problem, once. */
export function chunkSolverOf(batch: Batch): ChunkSolver {
  const { options } = batch;
  if (batch.kind === 'hunt')
    return startSolverOf(targetOf(batch.source, options), batch.plan, options);
  return caseSolverOf(new CaseSolver(modelOf(batch.source), batch.plan), options);
}

export function caseSolverOf(solver: CaseSolver, options: Batch['options']): ChunkSolver {
  return timed(({ values, count }, { signal }) => {
    const outcomes = solver.solve(values, count, { ...options, signal });
    // A stop must not be saved as the result of a case.
    return signal?.aborted ? [] : outcomes;
  });
}

export function startSolverOf(
  target: Target,
  { seed, reached }: HuntPlan,
  options: Batch['options'],
): ChunkSolver {
  const region = regionOf(target.outline(), reached, options);
  return timed(({ first, count }, halt) => {
    const outcomes: Outcome[] = [];
    for (let number = first; number < first + count && !hasHalted(halt); number++) {
      const timely = until(halt.deadline, { ...options, signal: halt.signal });
      try {
        outcomes.push(outcomeOf(target.solve(timely, region.start(number, seed))));
      } catch (error) {
        // One start's failure must not cost the others' results.
        outcomes.push(failure('error', String(error)));
      }
    }
    return outcomes;
  });
}

function timed(solve: (chunk: Chunk, halt: Halt) => Outcome[]): ChunkSolver {
  return (chunk, halt) => {
    const began = performance.now();
    const outcomes = solve(chunk, halt);
    return { outcomes, seconds: (performance.now() - began) / 1000 };
  };
}
