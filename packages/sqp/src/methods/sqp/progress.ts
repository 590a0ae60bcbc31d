import type { Measures } from '../../verify/first-order.js';

/** This many steps in a row that together gain nothing count as a failed search. */
const MOST_IDLE_STEPS = 10;
/** How often the model is reset before the error or the objective has fallen again. */
const MOST_RESETS = 3;
/** After this many steps, and each doubling of that, the scales are looked at again. */
const FIRST_REVIEW = 100;

/** Whether the steps, and the resets of the model between them, are still getting anywhere. */
export class Progress {
  private steps = 0;
  private nextReview = FIRST_REVIEW;
  private resets = 0;
  private errorAtReset = Infinity;
  private objectiveAtReset = Infinity;
  private idleSteps = 0;
  private gained = 0;
  private leastError = Infinity;

  /** `gain` is the fall in the merit function. */
  noteStep(gain: number, negligible: number): void {
    this.steps++;
    this.idleSteps++;
    this.gained += gain;
    if (this.gained > negligible) this.restart();
  }

  isIdle({ feasibility, optimality }: Measures): boolean {
    const error = Math.max(feasibility, optimality);
    if (error < 0.9 * this.leastError) {
      this.leastError = error;
      this.restart();
    }
    return this.idleSteps >= MOST_IDLE_STEPS;
  }

  isDueForReview(): boolean {
    if (this.steps < this.nextReview) return false;
    this.nextReview *= 2;
    return true;
  }

  restart(): void {
    this.idleSteps = this.gained = 0;
  }

  /** Counts a reset, unless those have stopped helping. The objective is infinite if it does not count. */
  allowsReset(error: number, objective: number, negligible: number): boolean {
    if (objective < this.objectiveAtReset - negligible || error < 0.1 * this.errorAtReset)
      this.resets = 0;
    if (this.resets >= MOST_RESETS) return false;
    this.resets++;
    this.errorAtReset = Math.min(this.errorAtReset, error);
    this.objectiveAtReset = Math.min(this.objectiveAtReset, objective);
    return true;
  }
}
