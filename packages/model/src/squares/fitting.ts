import {
  after,
  type Descent,
  examineFit,
  Loss,
  plateauAt,
  type Residuals,
  stepsOfDescent,
  type Timed,
} from '@superbasic/fit/internal';
import type { Result } from '@superbasic/sqp';
import { drive, driveAsync, TimeSlice } from '@superbasic/sqp/internal';
import type { Posed } from '../hiding/hidden-model.js';
import type { Squares } from './squares.js';

/** With more, a factor of the Jacobian costs several of Newton's steps. */
const MOST_VARIABLES = 20;

/** Yields a pause, or a run for the solver, which is answered with its result. */
type Steps = Generator<undefined | Parameters<typeof drive>, Result, Result>;

/**
 * A nonlinear regression from a cold start. Newton's method is drawn to where terms merge or die
 * away, so Levenberg and Marquardt's goes first, and the solver goes on from where that ends.
 */
export class Fitting {
  /** By the solver. The residuals count their own. */
  private evaluations = 0;
  private readonly calls = () => this.evaluations + this.residuals.calls;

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
    const steps = this.steps();
    let step = steps.next();
    while (!step.done) step = step.value ? steps.next(drive(...step.value)) : steps.next();
    return step.value;
  }

  async solveAsync(): Promise<Result> {
    const [steps, slice] = [this.steps(), new TimeSlice()];
    let step = steps.next();
    while (!step.done) {
      if (slice.isOver) await slice.pause();
      step = step.value ? steps.next(await driveAsync(...step.value)) : steps.next();
    }
    return step.value;
  }

  private *steps(): Steps {
    const { residuals } = this;
    const { variableNames } = this.posed.problem;
    const options = { startedAt: performance.now(), ...this.posed.options };
    const first = yield* this.converge(residuals.start, options, 0);
    const examination = examineFit(residuals, new Loss(), first, options, variableNames);
    let step = examination.next();
    while (!step.done) step = examination.next(yield* this.converge(...step.value));
    return { ...step.value, evaluations: this.calls() };
  }

  /** The descent, and then the solver. */
  private *converge(start: Float64Array, options: Timed, iterations: number): Steps {
    const { residuals, calls } = this;
    const { problem } = this.posed;
    const descent = yield* stepsOfDescent(residuals, start, options, new Loss(), { iterations });
    const evaluate: typeof problem.evaluate = (x, out, derivatives) => {
      this.evaluations++;
      problem.evaluate?.(x, out, derivatives);
    };
    if (!descent) return yield [{ ...problem, start, evaluate }, options, { calls }];
    const prelude = this.offPlateau(descent);
    const run = { prelude, calls };
    return yield [{ ...problem, start: prelude.x, evaluate }, after(prelude, options), run];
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
