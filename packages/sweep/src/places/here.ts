import { setImmediate } from 'node:timers/promises';
import type { Halt } from '../batch/batch.js';
import type { ChunkSolver } from '../batch/chunk-solver.js';
import type { Place } from './place.js';

/** This thread. Other tasks get their turn between chunks. */
export function hereOf(solver: ChunkSolver, halt: Halt): Place {
  return {
    room: 1,
    async solve(chunk) {
      await setImmediate();
      return solver(chunk, halt);
    },
    close: async () => {},
  };
}
