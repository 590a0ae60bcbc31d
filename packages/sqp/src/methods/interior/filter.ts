/** A point must improve on another by this share of the other's violation. */
export const MARGIN = 1e-5;

/** Pairs of a violation and an objective, each of which bars the points that are worse in both. */
export class Filter {
  private readonly violations: number[] = [];
  private readonly objectives: number[] = [];

  /** `unit` is the objective's, in which its margin is measured. */
  constructor(
    private readonly largestViolation: number,
    private readonly unit: number,
  ) {}

  clear(): void {
    this.violations.length = this.objectives.length = 0;
  }

  add(violation: number, objective: number): void {
    this.violations.push((1 - MARGIN) * violation);
    this.objectives.push(objective - MARGIN * this.unit * violation);
  }

  accepts(violation: number, objective: number): boolean {
    const { violations, objectives } = this;
    if (!(violation <= this.largestViolation)) return false;
    for (let k = 0; k < violations.length; k++)
      if (violation > violations[k] && objective > objectives[k]) return false;
    return true;
  }
}
