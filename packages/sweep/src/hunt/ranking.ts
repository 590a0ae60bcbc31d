import type { Outcome } from '../outcome.js';

/** What makes one ending better than another. */
export interface Goal {
  /** 1 to minimise, and -1 to maximise. */
  readonly sense: 1 | -1;
  readonly feasibilityTolerance: number;
}

const Rank = { nothing: 0, violated: 1, feasible: 2, unbounded: 3, optimal: 4 } as const;

function rankOf(outcome: Outcome, goal: Goal): number {
  const { status, violation } = outcome;
  if (status === 'optimal' || status === 'unbounded') return Rank[status];
  if (isFeasible(outcome, goal)) return Rank.feasible;
  return status === 'infeasible' || violation > 0 ? Rank.violated : Rank.nothing;
}

export function isFeasible({ status, objective, violation }: Outcome, goal: Goal): boolean {
  if (status === 'inaccurate' || status === 'stationary') return true;
  const hasValues = status !== 'infeasible' && Number.isFinite(objective);
  return hasValues && violation <= goal.feasibilityTolerance;
}

/** An optimum comes first, then a ray, then a feasible point, and then the least violation. */
export function displaces(fresh: Outcome, kept: Outcome, goal: Goal): boolean {
  const [rank, keptRank] = [rankOf(fresh, goal), rankOf(kept, goal)];
  if (rank === Rank.violated && keptRank <= rank) return isLessViolated(fresh, kept, keptRank);
  if (rank !== keptRank) return rank > keptRank;
  const hasObjective = rank === Rank.feasible || rank === Rank.optimal;
  return hasObjective && goal.sense * fresh.objective < goal.sense * kept.objective;
}

function isLessViolated(fresh: Outcome, kept: Outcome, keptRank: number): boolean {
  // A dead end that a random start runs into must not turn an honest failure into a verdict.
  if (fresh.status === 'infeasible' && kept.status !== 'infeasible') return false;
  return keptRank === Rank.nothing || 2 * fresh.violation < kept.violation;
}
