import type { Settings } from '../options.js';
import type { Request, Run, Steps } from '../requests.js';
import type { Limit } from '../result.js';
import type { Evaluation } from './statement.js';

/** Unwinds the method from wherever a limit or a stop finds it. */
export class Halt {
  constructor(readonly status: Limit) {}
}

/** The limit behind what was caught. Any other exception is thrown on. */
export function statusOf(caught: unknown): Limit {
  if (caught instanceof Halt) return caught.status;
  throw caught;
}

/** Every question to the caller passes through here, where the run's work is held to its limits. */
export class Oracle {
  evaluations = 0;
  iterations = 0;
  /** The last iteration that the listeners were told of. */
  announced = -1;
  minorIterations = 0;
  degenerateSteps = 0;
  /** The evaluations that went on checks and on differences. */
  checkCalls = 0;
  forwardCalls = 0;
  centralCalls = 0;
  readonly deadline: number;
  readonly answer: Run['answer'];
  private stopped = false;

  constructor(
    private readonly settings: Settings,
    private readonly run: Run,
  ) {
    this.deadline = (run.startedAt ?? performance.now()) + 1000 * settings.timeLimit;
    this.answer = run.answer;
    this.iterations = run.prelude?.iterations ?? 0;
    if (run.prelude) this.announced = this.iterations;
  }

  *ask(request: Request): Steps<void> {
    this.heed(this.answer?.(request) ?? (yield request));
  }

  *evaluate(x: Float64Array, out: Evaluation, derivatives: boolean): Steps<void> {
    const request = this.request(x, out, derivatives);
    this.heed(this.answer?.(request) ?? (yield request));
  }

  /** The two halves of `evaluate`, for a caller that runs too often to pay for a generator. */
  request(x: Float64Array, out: Evaluation, derivatives: boolean): Request {
    // A prelude has the values at its end to hand.
    if (this.evaluations > 0 || !this.run.prelude) this.checkEvaluations();
    this.evaluations++;
    out.objective = 0;
    out.constraints.fill(0);
    return { kind: 'evaluate', x, out, derivatives };
  }

  private checkEvaluations(): void {
    const count = this.run.calls?.() ?? this.evaluations;
    if (count >= this.settings.evaluationLimit) throw new Halt('evaluation-limit');
    if (this.stopped) throw new Halt('stopped');
    this.checkTime();
  }

  heed(stop: boolean | undefined): void {
    this.stopped = stop === true;
    if (this.stopped) throw new Halt('stopped');
  }

  /** Before a step. */
  checkIterations(): void {
    if (this.iterations >= this.settings.iterationLimit) throw new Halt('iteration-limit');
    this.checkTime();
  }

  countMinorIteration(): void {
    if (this.minorIterations >= this.settings.minorIterationLimit)
      throw new Halt('minor-iteration-limit');
    this.minorIterations++;
  }

  checkTime(): void {
    if (this.deadline < Infinity && performance.now() >= this.deadline)
      throw new Halt('time-limit');
  }
}
