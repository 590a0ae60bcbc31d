import type { Settings } from '@superbasic/sqp/internal';
import type { SweepPlan } from '../cases/case-solver.js';
import type { Outcome } from '../outcome.js';

export type Numbers = number | ArrayLike<Numbers>;

export interface ModelSource {
  readonly format: 'model';
  readonly text: string;
  readonly where: Readonly<Record<string, Numbers>>;
  /** Parameters to set once the model is built. */
  readonly entries: readonly (readonly [name: string, value: number])[];
}

export interface FileSource {
  readonly format: 'nl' | 'mps';
  readonly bytes: Uint8Array;
  /** In place of the file's own sense. */
  readonly maximize?: boolean;
  readonly variableNames?: readonly string[];
  readonly rowNames?: readonly string[];
}

/** A problem as its user wrote it, which each worker reads for itself. */
export type Source = ModelSource | FileSource;

export interface HuntPlan {
  readonly seed: number;
  /** The optimum from the user's own start, if there was one. */
  readonly reached?: number[];
}

/** What the solves of a batch have in common. It is all data, so it can be sent anywhere. */
export type Batch = { readonly options: Partial<Settings> } & (
  | { readonly kind: 'hunt'; readonly source: Source; readonly plan: HuntPlan }
  | { readonly kind: 'sweep'; readonly source: ModelSource; readonly plan: SweepPlan }
);

/** Some consecutive starts or cases of a batch. */
export interface Chunk {
  readonly first: number;
  readonly count: number;
  /** For a sweep, one case after another. */
  readonly values: readonly number[];
}

export interface Reply {
  /** One for each start or case, unless a halt came first. */
  readonly outcomes: readonly Outcome[];
  /** The time that they took, without any wait or set-up. */
  readonly seconds: number;
}

/** What ends a run early. */
export interface Halt {
  /** It is polled, as the solvers do, so it need send no event. */
  readonly signal?: AbortSignal;
  /** On the clock of this thread's `performance.now()`. */
  readonly deadline: number;
}

export function hasHalted({ signal, deadline }: Halt): boolean {
  return signal?.aborted === true || performance.now() >= deadline;
}
