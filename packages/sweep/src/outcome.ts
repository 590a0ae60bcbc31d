import type { Status } from '@superbasic/sqp';

/** How one solve ended, as plain data. The fields are those of the solver's result. */
export interface Outcome {
  /**
   * `bad-input` is for values that make no problem, such as a lower bound above its upper one, and
   * `error` for a solve that threw, as for lack of memory.
   */
  readonly status: Status | 'bad-input' | 'error';
  readonly message: string;
  readonly objective: number;
  /** In the order in which the variables were declared. Empty after either of those. */
  readonly x: ArrayLike<number>;
  readonly multipliers: ArrayLike<number>;
  readonly violation: number;
  readonly iterations: number;
  readonly minorIterations: number;
  readonly evaluations: number;
}

/** A copy that holds on to nothing else of a result. */
export function outcomeOf(result: Outcome): Outcome {
  const { status, message, objective, violation, iterations, minorIterations, evaluations } =
    result;
  const [x, multipliers] = [Array.from(result.x), Array.from(result.multipliers)];
  return {
    status,
    message,
    objective,
    x,
    multipliers,
    violation,
    iterations,
    minorIterations,
    evaluations,
  };
}

export function failure(status: 'bad-input' | 'error', message: string): Outcome {
  const values = { objective: Number.NaN, x: [], multipliers: [], violation: Number.NaN };
  const counts = { iterations: 0, minorIterations: 0, evaluations: 0 };
  return { status, message, ...values, ...counts };
}

/** `result`, charged with the work of `other` too. */
export function withWorkOf(result: Outcome, other: Outcome): Outcome {
  return {
    ...result,
    iterations: result.iterations + other.iterations,
    minorIterations: result.minorIterations + other.minorIterations,
    evaluations: result.evaluations + other.evaluations,
  };
}
