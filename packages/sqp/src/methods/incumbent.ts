import { reals } from '@superbasic/sparse-la/internal';
import type { Point } from '../problem/point.js';

/** What points are ranked by: feasibility until it is within tolerance, and then the objective. */
export interface Rank {
  readonly feasibility: number;
  readonly objective: number;
}

export function outranks(a: Rank, b: Rank, tolerance: number): boolean {
  return Math.max(a.feasibility, b.feasibility) > tolerance
    ? a.feasibility < b.feasibility
    : a.objective < b.objective;
}

/** The best point of a descent so far, which is what a stop for any reason returns. */
export class Incumbent implements Rank {
  feasibility = Infinity;
  objective = Infinity;
  readonly multipliers: Float64Array;

  constructor(
    public point: Point,
    rows: number,
    private readonly tolerance: number,
  ) {
    this.multipliers = reals(rows);
  }

  /** Returns the point that it displaced, if any. */
  offer(point: Point, feasibility: number, multipliers: Float64Array): Point | undefined {
    const old = this.point;
    if (
      point !== old &&
      !outranks({ feasibility, objective: point.objective }, this, this.tolerance)
    )
      return undefined;
    this.point = point;
    this.feasibility = feasibility;
    this.objective = point.objective;
    this.multipliers.set(multipliers);
    return point === old ? undefined : old;
  }
}
