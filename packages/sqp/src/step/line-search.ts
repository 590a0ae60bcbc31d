import type { Context } from '../context.js';
import type { Remark } from '../events.js';
import { Point } from '../functions/point.js';
import type { Steps } from '../requests.js';
import { T } from '../tune.js';
import { excess, maxNorm } from '../vectors.js';
import { extrapolate, interpolate, type Sample } from './interpolation.js';
import type { Merit } from './merit.js';
import { Path } from './path.js';
import type { Subproblem } from './subproblem.js';

const SUFFICIENT_DECREASE = 1e-4;
const MOST_TRIALS = 40;

export interface Landing {
  readonly point: Point;
  readonly alpha: number;
  /** Of the merit function. */
  readonly value: number;
}

/** A safeguarded search for a sufficient decrease in the merit function. */
export class LineSearch {
  /** The last trial of the last search, if a function or derivative was undefined there. */
  undefinedAt: Point | undefined;

  /** An objective below this is unbounded. */
  readonly floor: number;
  private jumped = false;
  private readonly path: Path;
  private readonly spare: Point[] = [];
  private readonly violationLimits: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly subproblem: Subproblem,
    private readonly merit: Merit,
    first: Point,
  ) {
    const { structure, scaling, settings } = context;
    const { n, m } = structure;
    this.path = new Path(context, subproblem.direction.step);
    this.floor =
      -settings.unboundedObjective *
      Math.max(1, Math.abs(first.objective), maxNorm(first.gradient, 0, n));
    this.violationLimits = new Float64Array(m);
    for (const i of structure.nonlinearRows) {
      const violation = excess(first.values[n + i], scaling.lower[n + i], scaling.upper[n + i]);
      this.violationLimits[i] = (T.vl ?? settings.violationLimit) * Math.max(1, violation);
    }
  }

  /** Takes back a point that is no longer needed. */
  recycle(point: Point): void {
    this.spare.push(point);
  }

  /** Returns a better point, with its derivatives, if there is one along the direction. */
  *search(from: Point, remarks: Remark[]): Steps<Landing | undefined> {
    const { merit, path } = this;
    const { structure, scaling, settings } = this.context;
    const { n } = structure;
    const { step } = this.subproblem.direction;
    this.undefinedAt = undefined;

    path.isBent = false;
    if (structure.isQuadratic && !this.jumped) return yield* this.jump(from);
    if (!(merit.slope < merit.noise)) return undefined;

    const limit = (settings.stepLimit * (1 + maxNorm(from.values, 0, n))) / maxNorm(step, 0, n);
    if (limit < 1) remarks.push('step-limit');
    const shortest = shortestStep(from.values, step, n);
    let alpha = Math.min(1, limit);
    let best: Sample = { alpha: 0, value: merit.value, slope: merit.slope };
    let kept: Point | undefined;
    let bracket: Sample | undefined;
    let trial = this.spare.pop() ?? new Point(structure, scaling);
    let refinements = 0;

    for (
      let trials = 0;
      trials < MOST_TRIALS && Math.abs(alpha - best.alpha) >= shortest;
      trials++
    ) {
      const sample = yield* this.sample(from, alpha, trial, remarks);
      const previous = best;
      if (sample && this.improves(sample, best) && (yield* this.completes(trial))) {
        if (kept) this.recycle(kept);
        kept = trial;
        trial = this.spare.pop() ?? new Point(structure, scaling);
        if (sample.slope * (alpha - best.alpha) >= 0) bracket = best;
        best = sample;
        if (this.isFlatEnough(sample) || kept.objective < this.floor) break;
      } else if (trials === 0 && sample && this.corrects(from, trial, alpha)) {
        continue;
      } else {
        bracket =
          sample && !this.undefinedAt ? sample : { alpha, value: Infinity, slope: Number.NaN };
      }
      if (
        kept &&
        bracket &&
        refinements++ >= (settings.lineSearchTolerance < 0.9 ? 10 : (T.refine ?? 0))
      )
        break;
      alpha = bracket
        ? interpolate(best, bracket)
        : Math.min(
            extrapolate(previous, best),
            structure.nonlinearRows.length > 0 && !T.exc ? alpha : path.reach(from),
          );
      if (alpha * maxNorm(step, 0, n) > 1e3 * settings.unboundedStep) break;
    }
    this.recycle(trial);
    return kept && { point: kept, alpha: best.alpha, value: best.value };
  }

  /** A QP's own solution needs no search. Later steps only refine it. */
  private *jump(from: Point): Steps<Landing | undefined> {
    const { structure, scaling, evaluator } = this.context;
    const point = new Point(structure, scaling);
    this.jumped = true;
    this.path.place(from, 1, point);
    const defined = (yield* evaluator.evaluate(point, true)) && (yield* this.completes(point));
    return defined ? { point, alpha: 1, value: point.objective } : undefined;
  }

  /** The merit function at a step, unless the functions are undefined or too far violated there. */
  private *sample(
    from: Point,
    alpha: number,
    trial: Point,
    remarks: Remark[],
  ): Steps<Sample | undefined> {
    const { merit, path } = this;
    const { evaluator, settings } = this.context;
    path.place(from, alpha, trial);
    const defined = yield* evaluator.evaluate(trial, settings.lineSearch === 'derivative');
    this.undefinedAt = defined ? undefined : trial;
    const fenced = defined && this.violatesLimit(trial);
    if (fenced && !remarks.includes('violation-limit')) remarks.push('violation-limit');
    if (!defined || fenced) return undefined;
    const value = merit.valueAt(trial, alpha);
    const slope = trial.differentiated
      ? merit.slopeAt(trial, path.velocityAt(alpha))
      : (2 * (value - merit.value)) / alpha - merit.slope; // That of the parabola through both.
    return { alpha, value, slope };
  }

  private *completes(trial: Point): Steps<boolean> {
    if (trial.differentiated || (yield* this.context.evaluator.differentiate(trial))) return true;
    this.undefinedAt = trial;
    return false;
  }

  private improves({ alpha, value, slope }: Sample, best: Sample): boolean {
    const { merit } = this;
    if (value < best.value && value <= merit.value + SUFFICIENT_DECREASE * alpha * merit.slope)
      return true;
    // Where rounding hides the change in value, the slope still shows whether we overshot.
    const hidden =
      Math.abs(alpha * merit.slope) <= (T.hid ?? 100) * merit.noise &&
      value <= best.value + (T.hid ?? 100) * merit.noise;
    return hidden && (slope <= Math.abs(merit.slope) || merit.slope >= 0);
  }

  /** Wolfe's condition on the slope. The tolerance eta allows a rise of eta / (1 - eta). */
  private isFlatEnough({ slope }: Sample): boolean {
    const eta = T.eta ?? this.context.settings.lineSearchTolerance;
    const ratio = slope / -this.merit.slope;
    return this.merit.slope >= 0 || (ratio >= -eta && ratio <= eta / (1 - eta));
  }

  /** After a first trial fails, bends the path to follow the curvature of the rows. */
  private corrects(from: Point, trial: Point, alpha: number): boolean {
    const { structure } = this.context;
    if (structure.nonlinearRows.length === 0 || T.nosoc || alpha < (T.socAlpha ?? 0)) return false;
    if (
      !T.nogate &&
      !(this.subproblem.elastic.violation(trial) > this.subproblem.elastic.violation(from))
    )
      return false;
    const target = this.subproblem.correct(from, trial, alpha);
    return target !== undefined && this.path.bendToward(target, alpha, T.soc ?? 0.5);
  }

  private violatesLimit({ values }: Point): boolean {
    const { n, nonlinearRows } = this.context.structure;
    const { lower, upper } = this.context.scaling;
    for (let k = 0; k < nonlinearRows.length; k++) {
      const i = nonlinearRows[k];
      if (excess(values[n + i], lower[n + i], upper[n + i]) > this.violationLimits[i]) return true;
    }
    return false;
  }
}

/** The shortest step that changes some variable by more than rounding. */
function shortestStep(x: Float64Array, step: Float64Array, n: number): number {
  let fastest = 0;
  for (let j = 0; j < n; j++)
    fastest = Math.max(fastest, Math.abs(step[j]) / (Math.abs(x[j]) + 1e-10));
  return Number.EPSILON / 2 / fastest;
}
