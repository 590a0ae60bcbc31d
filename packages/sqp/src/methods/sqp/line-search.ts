import type { Remark } from '../../events.js';
import type { Context } from '../../problem/context.js';
import { Point } from '../../problem/point.js';
import type { Steps } from '../../requests.js';
import { violationSum } from '../../verify/feasibility.js';
import { DivergenceTest } from '../divergence.js';
import { Bracket, type Sample } from './bracket.js';
import type { Direction } from './direction.js';
import type { Merit } from './merit.js';
import { Path } from './path.js';

const SUFFICIENT_DECREASE = 1e-4;
const MOST_TRIALS = 40;
/** Changes below this multiple of the merit function's rounding error are not to be trusted. */
const NOISE_MARGIN = 100;
/** From this tolerance up, any decrease will do once a longer step is known to be worse. */
const LOOSE_SEARCH = 0.9;

export interface AcceptedStep {
  readonly point: Point;
  readonly alpha: number;
  /** Of the merit function. */
  readonly value: number;
  /** The step, if it shows the objective to be unbounded. */
  readonly ray: Float64Array | undefined;
}

/** Gives the step that allows for the rows' curvature, as seen at a trial the fraction `alpha` along. */
type Corrector = (from: Point, trial: Point, alpha: number) => Float64Array | undefined;

/** A safeguarded search for a sufficient decrease in the merit function. */
export class LineSearch {
  /** The last trial of the last search, if a function or derivative was undefined there. */
  undefinedAt: Point | undefined = undefined;
  private readonly path: Path;
  private readonly divergence: DivergenceTest;
  private readonly spare: Point[] = [];

  constructor(
    private readonly context: Context,
    private readonly direction: Direction,
    private readonly correct: Corrector,
    private readonly merit: Merit,
    first: Point,
  ) {
    this.path = new Path(context, direction.step);
    this.divergence = new DivergenceTest(context, first);
  }

  /** Takes back a point that is no longer needed. */
  recycle(point: Point): void {
    this.spare.push(point);
  }

  /** Returns a better point, with its derivatives, if there is one along the direction. */
  *search(from: Point, remarks: Remark[]): Steps<AcceptedStep | undefined> {
    const { merit, path, divergence } = this;
    this.undefinedAt = undefined;
    path.straighten();
    if (!(merit.slope < merit.noise)) return undefined;

    let alpha = divergence.firstStep(from, this.direction.step);
    if (alpha < 1) remarks.push('step-limit');
    const shortest = path.shortest(from);
    const bracket = new Bracket({ alpha: 0, value: merit.value, slope: merit.slope });
    let accepted: AcceptedStep | undefined;
    let trial = this.freshPoint();
    for (let trials = 0; trials < MOST_TRIALS; trials++) {
      if (!(Math.abs(alpha - bracket.best.alpha) >= shortest)) break;
      const sample = yield* this.sample(from, alpha, trial, remarks);
      // Past the step limit, the merit function alone is too trusting.
      const strays = accepted && !bracket.isClosed && this.addsViolation(accepted.point, trial);
      if (
        !strays &&
        this.improves(sample, bracket.best) &&
        (trial.differentiated || (yield* this.complete(trial)))
      ) {
        bracket.accept(sample);
        if (accepted) this.recycle(accepted.point);
        accepted = {
          point: trial,
          alpha,
          value: sample.value,
          ray: divergence.rayOf(from, trial),
        };
        if (accepted.ray || this.isFlatEnough(sample)) return accepted;
        trial = this.freshPoint();
      } else if (trials === 0 && this.corrects(from, trial, sample)) {
        continue;
      } else {
        bracket.reject(this.undefinedAt ? outOfBounds(alpha) : sample);
      }
      if (accepted && bracket.isClosed && this.context.settings.lineSearchTolerance >= LOOSE_SEARCH)
        break;
      alpha = bracket.isClosed ? bracket.next() : Math.min(bracket.next(), path.longest(from));
    }
    this.recycle(trial);
    return accepted;
  }

  private freshPoint(): Point {
    return this.spare.pop() ?? new Point(this.context.structure, this.context.scaling);
  }

  private *sample(from: Point, alpha: number, trial: Point, remarks: Remark[]): Steps<Sample> {
    const { merit, path } = this;
    const { evaluator, settings } = this.context;
    path.place(from, alpha, trial);
    const defined = yield* evaluator.evaluate(trial, settings.lineSearch === 'derivative');
    this.undefinedAt = defined ? undefined : trial;
    if (!defined) return outOfBounds(alpha);
    if (this.divergence.isTooViolated(trial)) {
      if (!remarks.includes('violation-limit')) remarks.push('violation-limit');
      return outOfBounds(alpha);
    }
    const value = merit.valueAt(trial, alpha);
    // Without derivatives, the slope is that of the parabola through both ends.
    const slope = trial.differentiated
      ? merit.slopeAt(trial, path.velocityAt(alpha))
      : (2 * (value - merit.value)) / alpha - merit.slope;
    return { alpha, value, slope };
  }

  private *complete(trial: Point): Steps<boolean> {
    if (yield* this.context.evaluator.differentiate(trial)) return true;
    this.undefinedAt = trial;
    return false;
  }

  private improves({ alpha, value, slope }: Sample, best: Sample): boolean {
    const { merit } = this;
    const promised = alpha * merit.slope;
    if (value < best.value && value <= merit.value + SUFFICIENT_DECREASE * promised) return true;
    // Where rounding hides the change in value, the slope still shows whether we overshot.
    const noise = NOISE_MARGIN * merit.noise;
    const hidden = Math.abs(promised) <= noise && value <= best.value + noise;
    return hidden && (slope <= -merit.slope || merit.slope >= 0);
  }

  /** Wolfe's condition on the slope. The tolerance eta allows a rise of eta / (1 - eta). */
  private isFlatEnough({ slope }: Sample): boolean {
    const eta = this.context.settings.lineSearchTolerance;
    const ratio = slope / -this.merit.slope;
    return this.merit.slope >= 0 || (ratio >= -eta && ratio <= eta / (1 - eta));
  }

  private addsViolation(from: Point, trial: Point): boolean {
    return violationSum(this.context, trial) > violationSum(this.context, from);
  }

  /** If a failed trial added to the violations, adds a second-order correction to the path. */
  private corrects(from: Point, trial: Point, { alpha, value }: Sample): boolean {
    if (value === Infinity || !this.addsViolation(from, trial)) return false;
    const target = this.correct(from, trial, alpha);
    return target !== undefined && this.path.correctToward(target, alpha);
  }
}

function outOfBounds(alpha: number): Sample {
  return { alpha, value: Infinity, slope: Number.NaN };
}
