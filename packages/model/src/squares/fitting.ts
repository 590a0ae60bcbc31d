import {
  after,
  type Descent,
  examineFit,
  Loss,
  plateauAt,
  type Residuals,
  stepsOfDescent,
} from '@superbasic/fit/internal';
import type { Result } from '@superbasic/sqp';
import { drive, driveAsync, TimeSlice } from '@superbasic/sqp/internal';
import type { Posed } from '../hiding/hidden-model.js';
import type { Squares } from './squares.js';

/** With more, a factor of the Jacobian costs several of Newton's steps. */
const MOST_VARIABLES = 20;

/**
 * A nonlinear regression from a cold start. Newton's method is drawn to where terms merge or die
 * away, so Levenberg and Marquardt's goes first, and the solver goes on from where that ends.
 */
export class Fitting {
  private constructor(
    private readonly residuals: Residuals,
    private readonly posed: Posed,
  ) {}

  /** Nothing, if the model is of another kind or the options ask for another way. */
  static of(squares: Squares, posed: Posed, parameters: readonly number[]): Fitting | undefined {
    const { problem, options } = posed;
    const { n, bases } = squares;
    const isRegression = n <= MOST_VARIABLES && bases.length > n && squares.isNonlinear;
    const isPlain = problem.start.length === n && problem.rowNames?.length === 0;
    const isOpen =
      !options.warmStart && !options.feasiblePoint && (options.method ?? 'auto') === 'auto';
    if (!isRegression || !isPlain || !isOpen || !hasRoom(posed)) return undefined;
    return new Fitting(squares.residuals(problem, problem.start, parameters), posed);
  }

  solve(): Result {
    for (const steps = this.steps(); ; ) {
      const step = steps.next();
      if (step.done) return this.examined(drive(...step.value));
    }
  }

  async solveAsync(): Promise<Result> {
    for (const steps = this.steps(), slice = new TimeSlice(); ; ) {
      const step = steps.next();
      if (step.done) return this.examined(await driveAsync(...step.value));
      if (slice.isOver) await slice.pause();
    }
  }

  /** The descent, which ends with what the solver needs to go on. */
  private *steps(): Generator<void, Parameters<typeof drive>> {
    const { residuals } = this;
    const { problem } = this.posed;
    const options = { startedAt: performance.now(), ...this.posed.options };
    const descent = yield* stepsOfDescent(residuals, residuals.start, options);
    if (!descent) return [problem, options, {}];
    const prelude = this.offPlateau(descent);
    let evaluations = residuals.calls;
    const evaluate: typeof problem.evaluate = (x, out, derivatives) => {
      evaluations++;
      problem.evaluate?.(x, out, derivatives);
    };
    const run = { prelude, calls: () => evaluations };
    return [{ ...problem, start: prelude.x, evaluate }, after(prelude, options), run];
  }

  private examined(result: Result): Result {
    const { residuals, posed } = this;
    const options = { startedAt: performance.now(), ...posed.options };
    const fit = examineFit(residuals, new Loss(), posed.problem, result, options);
    return { ...fit, evaluations: result.evaluations + residuals.calls };
  }

  private offPlateau(descent: Descent): Descent {
    const plateau =
      descent.stop === 'converged' && plateauAt(this.residuals, new Loss(), descent.x);
    return plateau ? { ...descent, x: descent.start, stop: undefined } : descent;
  }
}

/** Bounds that parameters have crossed are for the solver to report. */
function hasRoom({ problem: { lower, upper, start } }: Posed): boolean {
  const [low, high] = [lower, upper] as ArrayLike<number>[];
  return Array.from(start).every((value, j) => Number.isFinite(value) && low[j] <= high[j]);
}
