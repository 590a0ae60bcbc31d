import { type Outcome, outcomeOf, withWorkOf } from '../outcome.js';
import { displaces, type Goal, isFeasible } from './ranking.js';
import type { Region } from './region.js';

/** The share of an objective that may be rounding error, where its terms cancel. */
const ROUNDING = 1e-10;

type Arrival = Pick<Outcome, 'objective' | 'x'>;

/** A verified local minimum, or a maximum if that is what was sought. */
export interface Minimum {
  readonly objective: number;
  readonly x: readonly number[];
  /** How many starts led to it. */
  readonly count: number;
}

/** What a multistart adds to its best result, whose counts of work are then those of all starts. */
export interface Hunt {
  /** The distinct ones, the best first. There may be others, and better ones. */
  readonly minima: readonly Minimum[];
  /** How many were tried: fewer than were asked for if the time ran out. */
  readonly starts: number;
}

/** Objectives that differ by more than this, relative to 1 or their size, are clearly apart. */
const SAME_OBJECTIVE = 1e-3;

function areApart(one: number, other: number): boolean {
  return Math.abs(one - other) > SAME_OBJECTIVE * Math.max(1, Math.abs(one));
}

/** Keeps the best of a hunt's results and its distinct minima. Results must come in start order. */
export class Tally<Ended extends Outcome> {
  private readonly minima: Minimum[] = [];
  private best: Ended;
  /** The best feasible point that was not verified. */
  private unverified: Outcome | undefined = undefined;
  private work: Outcome;
  private starts = 1;
  private rays = 0;

  constructor(
    private readonly first: Ended,
    private readonly region: Region,
    private readonly goal: Goal,
    private readonly wanted: number,
  ) {
    this.best = first;
    this.work = outcomeOf(first);
    this.note(first);
  }

  add(result: Ended): void {
    this.starts++;
    this.work = withWorkOf(this.work, result);
    if (result.status === 'unbounded') this.rays++;
    // What one solve has shown to be unbounded is not hidden behind a local optimum.
    const isOpen = this.first.status !== 'unbounded';
    const isRepeat = result.status === this.best.status && this.repeats(result, this.best);
    if (isOpen && !isRepeat && displaces(result, this.best, this.goal)) this.best = result;
    this.note(result);
  }

  /** The best result itself, so that a model's solution keeps its methods. */
  finish(): Ended & Hunt {
    const { best, starts, goal } = this;
    const { iterations, minorIterations, evaluations } = this.work;
    const minima = this.minima.toSorted((a, b) => goal.sense * (a.objective - b.objective));
    const message = this.wanted > 1 ? `${best.message} ${this.account()}` : best.message;
    const work = { iterations, minorIterations, evaluations };
    return Object.assign(best, { message, minima, starts, ...work });
  }

  private note(result: Outcome): void {
    const { unverified, goal } = this;
    if (result.status === 'optimal') this.count(result);
    else if (isFeasible(result, goal) && (!unverified || displaces(result, unverified, goal)))
      this.unverified = result;
  }

  private count({ objective, x }: Outcome): void {
    const { minima, region, goal } = this;
    const k = minima.findIndex(
      (known) => !areApart(known.objective, objective) && region.isSamePlace(known.x, x),
    );
    const found = { objective, x: Array.from(x), count: 1 };
    if (k < 0) {
      minima.push(found);
      return;
    }
    const isBetter = goal.sense * objective < goal.sense * minima[k].objective;
    const shown = isBetter && !this.repeats(found, minima[k]) ? found : minima[k];
    minima[k] = { ...shown, count: minima[k].count + 1 };
  }

  /** Of arrivals that differ by rounding error, the lowest is only the luckiest. The first is kept. */
  private repeats(fresh: Arrival, known: Arrival): boolean {
    const gain = Math.abs(fresh.objective - known.objective);
    return gain < ROUNDING * Math.abs(known.objective) && this.region.isSamePlace(known.x, fresh.x);
  }

  private account(): string {
    const { minima, starts, wanted, goal, best, unverified } = this;
    const tried = starts < wanted ? `${starts} of ${wanted} starts ran, and` : `${starts} starts`;
    const noun = `${goal.sense > 0 ? 'minim' : 'maxim'}${minima.length > 1 ? 'a' : 'um'}`;
    const found = `${tried} found ${minima.length || 'no'} local ${noun}`;
    if (best.status !== 'optimal') return `${found}.`;
    if (this.rays > 0) return `${found}, but from ${this.rays} the objective is unbounded.`;
    const isBeaten =
      unverified !== undefined &&
      goal.sense * unverified.objective < goal.sense * best.objective &&
      areApart(best.objective, unverified.objective);
    if (!isBeaten) return `${found}; there may be a better one.`;
    const objective = Number(unverified.objective.toPrecision(8));
    return `${found}, and a better point that is not verified: ${objective} (${unverified.status}).`;
  }
}
