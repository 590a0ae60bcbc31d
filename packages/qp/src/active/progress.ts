import { blankRecord, type Monitor } from '../monitor.js';
import type { Controls, Ending } from '../slack-problem.js';

/** Counts the iterations of one solve, watches its limits and tells the monitor. */
export class Progress {
  /** Those of the solve in hand. */
  controls!: Controls;
  iterations = 0;
  degenerateSteps = 0;
  /** Degenerate steps since the last real one. */
  stalledSteps = 0;
  /** Iterations, and those that moved, since the point first became feasible. */
  private feasibleIterations = 0;
  private feasibleAdvances = 0;
  private stopped = false;
  readonly record = blankRecord();

  constructor(private readonly monitor: Monitor | undefined) {}

  start(controls: Controls): void {
    this.controls = controls;
    this.iterations = this.degenerateSteps = this.stalledSteps = 0;
    this.feasibleIterations = this.feasibleAdvances = 0;
    this.stopped = false;
    this.clearRecord();
  }

  get watched(): boolean {
    return this.monitor?.iteration !== undefined;
  }

  outOfTime(): boolean {
    const { deadline } = this.controls;
    return deadline < Infinity && performance.now() >= deadline;
  }

  /** The reason, if there is one, why no further iteration may be made. */
  limitReached(): Ending | undefined {
    if (this.stopped || this.controls.signal?.aborted) return 'stopped';
    if (this.iterations >= this.controls.iterationLimit) return 'iteration-limit';
    return this.iterations % 8 === 0 && this.outOfTime() ? 'time-limit' : undefined;
  }

  /** The soft limit, if any, that calls for an early finish. */
  softLimitReached(newSuperbasics: number): 'iterations' | 'superbasics' | undefined {
    if (this.feasibleAdvances === 0) return undefined;
    if (newSuperbasics > this.controls.newSuperbasicsLimit) return 'superbasics';
    return this.feasibleIterations >= this.controls.softIterationLimit ? 'iterations' : undefined;
  }

  count(feasible: boolean, degenerate: boolean): void {
    this.iterations++;
    if (degenerate) this.degenerateSteps++;
    this.stalledSteps = degenerate ? this.stalledSteps + 1 : 0;
    if (feasible) this.feasibleIterations++;
    if (feasible && !degenerate) this.feasibleAdvances++;
  }

  /** Hands the record to the monitor. */
  report(): void {
    this.record.iteration = this.iterations;
    if (this.monitor?.iteration?.(this.record)) this.stopped = true;
    this.clearRecord();
  }

  private clearRecord(): void {
    const { record } = this;
    record.entering = record.leavingSuperbasic = record.leavingBasic = -1;
    record.reducedCost = record.pivot = record.reducedGradientNorm = 0;
    record.superbasics = record.reducedHessianCondition = 0;
  }
}
