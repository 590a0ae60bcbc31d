import { integers, reals } from '@superbasic/sparse-la/internal';
import { scatter } from '../active/scatter.js';
import { FREE, type Nonbasics } from './nonbasics.js';
import type { PivotRow } from './pivot-row.js';

/** Grouping takes quadratic time, so more breakpoints than this are first bisected. */
const MOST_GROUPED = 200;
const MOST_TRIALS = 50;

/**
 * The dual ratio test, with long steps. As the step grows, reduced costs reach zero in turn. Each
 * variable that is passed flips to its other bound, which uses up part of the leaving variable's
 * violation. Breakpoints are passed in Harris's groups, and the largest pivot of a group enters.
 */
export class DualRatioTest {
  /** The variable that enters, or -1, and the size of its entry in the pivot row. */
  entering = -1;
  pivotSize = 0.5;
  /** The longest step that would need no variable to enter or flip. */
  reach = 0.5;
  /** The first `flips` of these move to their other bound. */
  readonly variables: Int32Array;
  flips = 0;
  /** How fast each reduced cost nears zero, and how far it has to go. */
  private readonly rates: Float64Array;
  private readonly gaps: Float64Array;
  private readonly groupEnds: Int32Array;
  /** The longest step that leaves the breakpoints not yet passed within the tolerance. */
  private step = 0.5;
  /** What the breakpoints that were passed have left of the violation. */
  private slope = 0.5;

  constructor(
    private readonly nonbasics: Nonbasics,
    private readonly reducedCosts: Float64Array,
  ) {
    this.variables = integers(reducedCosts.length);
    this.rates = reals(reducedCosts.length);
    this.gaps = reals(reducedCosts.length);
    this.groupEnds = integers(reducedCosts.length + 1);
  }

  /** `excess` is how far the leaving variable lies above the bound that it will go to. */
  run(row: PivotRow, excess: number, pivotTolerance: number): void {
    const sign = excess > 0 ? 1 : -1;
    this.slope = Math.abs(excess);
    let count = this.collect(row, sign, pivotTolerance);
    this.entering = -1;
    this.reach = this.step;
    if (count === 0) return;
    let groups = 1;
    let passed = this.pass(0, count);
    this.groupEnds[0] = 0;
    this.groupEnds[1] = passed;
    if (this.slope > 0) count = this.narrow(passed, count);
    if (this.slope > 0 && count - passed > MOST_GROUPED) {
      [passed, count] = this.bisect(passed, count);
      groups = 0;
      this.groupEnds[0] = passed;
    }
    while (this.slope > 0 && passed < count) {
      passed = this.pass(passed, count);
      this.groupEnds[++groups] = passed;
    }
    const chosen = this.choosePivot(groups);
    this.entering = this.variables[chosen];
    this.pivotSize = this.rates[chosen];
  }

  /**
   * Lists the variables whose reduced costs move towards the wrong sign. One whose flip would use
   * up all the violation cannot be passed, so those that are known to lie beyond it are left out.
   */
  private collect(row: PivotRow, sign: number, pivotTolerance: number): number {
    const { variables, rates, gaps, reducedCosts, slope } = this;
    const { direction, lower, upper, tolerance } = this.nonbasics;
    const { variables: rowVariables, entries, count: rowCount } = row;
    let count = 0;
    let step = Infinity;
    let longest = Infinity;
    for (let k = 0; k < rowCount; k++) {
      const j = rowVariables[k];
      const entry = sign * entries[k];
      const way = direction[j] === FREE ? Math.sign(entry) : direction[j];
      const rate = way * entry;
      const gap = way * reducedCosts[j];
      // One branch, as the first test alone would be mispredicted half of the time.
      if ((+(rate > pivotTolerance) & +!(gap > longest * rate)) === 0) continue;
      variables[count] = j;
      rates[count] = rate;
      gaps[count++] = gap;
      const reach = (gap + tolerance) / rate;
      if (reach < step) step = reach;
      if (reach < longest && rate * (upper[j] - lower[j]) >= slope) longest = Math.max(0, reach);
    }
    this.step = step;
    return count;
  }

  /** Brings the breakpoints within `step` to the front of a range, and returns where they end. */
  private pass(first: number, count: number): number {
    const { variables, rates, gaps } = this;
    // A margin, so that rounding cannot leave out the breakpoint that set the step.
    const step = Math.max(0, this.step) * (1 + 1e-12);
    const { lower, upper, tolerance } = this.nonbasics;
    let next = Infinity;
    let end = first;
    for (let k = first; k < count; k++) {
      const rate = rates[k];
      const gap = gaps[k];
      if (gap > step * rate) {
        if (gap + tolerance < next * rate) next = (gap + tolerance) / rate;
        continue;
      }
      const j = variables[k];
      this.slope -= rate * (upper[j] - lower[j]);
      variables[k] = variables[end];
      rates[k] = rates[end];
      gaps[k] = gaps[end];
      variables[end] = j;
      rates[end] = rate;
      gaps[end++] = gap;
    }
    this.step = next;
    return end;
  }

  /** Finds in a few long strides a front part of the range that holds the last breakpoint. */
  private narrow(first: number, count: number): number {
    const { step, slope } = this;
    let end = first;
    while (this.slope > 0 && end < count) {
      this.step *= 4;
      end = this.pass(end, count);
    }
    this.step = step;
    this.slope = slope;
    return end;
  }

  /** Passes breakpoints in bulk, as in quickselect. Returns a short range that holds the last. */
  private bisect(from: number, to: number): [number, number] {
    let first = from;
    let count = to;
    for (let trial = 0; trial < MOST_TRIALS && count - first > MOST_GROUPED; trial++) {
      const { step, slope } = this;
      const k = first + Math.floor((2 * Math.abs(scatter(trial)) - 1) * (count - first - 1));
      this.step = this.gaps[k] / this.rates[k];
      const end = this.pass(first, count);
      if (this.slope > 0 && end < count) first = end;
      else {
        count = end;
        this.step = step;
        this.slope = slope;
      }
    }
    return [first, count];
  }

  /** The largest pivot of the last group that has a sound one. */
  private choosePivot(groups: number): number {
    const { rates, groupEnds } = this;
    let largest = 0;
    for (let k = groupEnds[0]; k < groupEnds[groups]; k++)
      if (rates[k] > largest) largest = rates[k];
    const sound = Math.min(0.1 * largest, 1);
    for (let group = groups - 1; ; group--) {
      this.flips = groupEnds[group];
      let best = this.flips;
      for (let k = best + 1; k < groupEnds[group + 1]; k++) if (rates[k] > rates[best]) best = k;
      if (rates[best] >= sound) return best;
    }
  }
}
