import type { Chunk, Reply } from '../batch/batch.js';

/** Somewhere that solves the chunks of one batch. */
export interface Place {
  /** How many chunks it should hold at once, to stay busy. */
  readonly room: number;
  solve(chunk: Chunk): Promise<Reply>;
  /** Gives up any chunks that it still holds. */
  close(): Promise<void>;
}

/** Takes a line about a wait that the user would otherwise wonder at. */
export type Notify = (notice: string) => void;
