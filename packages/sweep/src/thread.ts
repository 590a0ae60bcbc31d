/* What each thread of the pool runs. Like `./internal`, its subpath carries no promise. */
import type { Batch, Chunk, Reply } from './batch/batch.js';
import { type ChunkSolver, chunkSolverOf } from './batch/chunk-solver.js';
import { Recent } from './places/recent.js';

export interface Task {
  /** The name of the batch. */
  readonly id: string;
  /** Sent only to a thread that has asked for it. */
  readonly batch?: Batch;
  readonly chunk: Chunk;
}

const solvers = new Recent<ChunkSolver>();

/** Returns nothing if it needs the batch. */
export default function solveTask({ id, batch, chunk }: Task): Reply | undefined {
  const solver = solvers.get(id) ?? (batch && chunkSolverOf(batch));
  if (!solver) return undefined;
  solvers.keep(id, solver);
  return solver(chunk, { deadline: Infinity });
}
