import type { Hunt } from '@superbasic/sweep';
import type { ProblemFile } from '../problem-file.js';

/** What the command reports of a solve, whichever solver ran. */
export interface Answer extends Partial<Hunt> {
  readonly status: string;
  readonly message: string;
  readonly objective: number;
  readonly x: ArrayLike<number>;
  readonly multipliers: ArrayLike<number>;
  readonly boundMultipliers?: ArrayLike<number>;
  /** The largest violation of a row. */
  readonly violation?: number;
  /** The sense that was solved, where a .sol file needs it. */
  readonly maximize?: boolean;
  readonly iterations: number;
  readonly minorIterations: number;
  readonly evaluations: number;
  readonly seconds: number;
}

/** For a file that no solver saw. */
export function answerWithoutSolve(status: string, message: string): Answer {
  const counts = { iterations: 0, minorIterations: 0, evaluations: 0, seconds: 0 };
  return { status, message, objective: Number.NaN, x: [], multipliers: [], ...counts };
}

export type Warn = (warning: string) => void;

/** Reads and solves one file after another. */
export interface Solver {
  solve(path: string, warn: Warn): Promise<{ file: ProblemFile; answer: Answer }>;
  close?(): Promise<void>;
}
