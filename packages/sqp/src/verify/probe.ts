import { reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import { Point } from '../problem/point.js';
import type { Steps } from '../requests.js';
import { clamp, dot, excess } from '../vectors.js';
import type { Face } from './face.js';
import type { Tangent } from './tangent/tangent.js';

/** The first length of a probe along which the model says nothing. */
export const FIRST_PROBE = 0.3;
const MOST_TRIALS = 16;
const MOST_CORRECTIONS = 4;
/** The factor by which a probe that shows nothing is lengthened, and its greatest length. */
const WIDENING = 1e3;
const FARTHEST = 1e12;
/** The factor by which one that gains is lengthened. */
const STRIDE = 4;

/** A direction of length 1, and what is known of the objective along it. */
export interface Line {
  readonly direction: Float64Array;
  readonly slope: number;
  readonly curvature: number;
}

/** Evaluates the functions near a point, to see whether the objective really falls there. */
export class Probe {
  /** Whether any trial has raised the objective by enough to matter. */
  sawRise = false;
  private spare: Point | undefined = undefined;

  constructor(
    private readonly context: Context,
    private readonly face: Face,
    private readonly tangent: Tangent,
    private readonly diagonal: Float64Array,
  ) {}

  private get trial(): Point {
    this.spare ??= new Point(this.context.structure, this.context.scaling);
    return this.spare;
  }

  /** The point that far along a direction. It is good until the next call. */
  *evaluate(direction: Float64Array, t: number, derivatives: boolean): Steps<Point> {
    const { evaluator, scaling, structure } = this.context;
    const { trial } = this;
    const { values } = this.face.point;
    for (let j = 0; j < structure.n; j++)
      trial.values[j] = clamp(values[j] + t * direction[j], scaling.lower[j], scaling.upper[j]);
    if ((yield* evaluator.evaluate(trial, derivatives)) && derivatives)
      yield* evaluator.differentiate(trial);
    return trial;
  }

  /** The same, if the functions are defined there. */
  *at(direction: Float64Array, t: number, derivatives: boolean): Steps<Point | undefined> {
    const trial = yield* this.evaluate(direction, t, derivatives);
    return (derivatives ? trial.differentiated : trial.evaluated) ? trial : undefined;
  }

  /**
   * Looks for a point that is lower by more than `enough`, starting at the length `first`. A probe
   * that shows nothing is lengthened, and one that rises steeply is shortened. Between one of each
   * lies the first change that the objective makes, and that is what decides.
   */
  *search(line: Line, first: number, enough: number): Steps<Float64Array | undefined> {
    const { face } = this;
    const reach = Math.min(face.reach(line.direction), FARTHEST);
    let level = 0;
    let risen = Infinity;
    let t = Math.min(first, reach);
    for (let trials = 0; trials < MOST_TRIALS && t > level; trials++) {
      const error = this.errorAt(line, t);
      const change = yield* this.changeAt(line, t, enough + error);
      this.sawRise ||= change > enough + error;
      if (change < -(enough + error)) return yield* this.extend(line, t, change, reach);
      if (change <= enough + error) level = t;
      else risen = t;

      // Inside a slight rise there is no room for a dip that matters.
      const slight = WIDENING * (enough + error);
      if (risen === Infinity) {
        t = Math.min((change < -error ? STRIDE : WIDENING) * t, reach);
      } else if (level > 0) {
        if (t === risen && change <= slight) break;
        t = Math.sqrt(level * risen);
      } else {
        t *= clamp((slight / change) ** (1 / 4) / 2 || 0, 1 / 100, 1 / 5);
        const promised = -t * (line.slope + (t * Math.min(0, line.curvature)) / 2);
        if (change <= slight && promised <= enough) break;
      }
    }
    return undefined;
  }

  /** The same on both sides, along a line of which the model says nothing. */
  *searchBothWays(line: Line, enough: number): Steps<Float64Array | undefined> {
    const first = FIRST_PROBE / this.face.knownLengthOf(line.direction);
    const back = { ...line, direction: line.direction.map((rate) => -rate), slope: -line.slope };
    return (yield* this.search(line, first, enough)) ?? (yield* this.search(back, first, enough));
  }

  /** Goes on along a line for as long as that gains. */
  private *extend(line: Line, from: number, change: number, reach: number): Steps<Float64Array> {
    let t = from;
    let lowest = change;
    let best = this.trial.x.slice();
    const turnsUp = line.curvature * from >= -line.slope && line.curvature > 0 && line.slope < 0;
    for (let trials = 0; trials < MOST_TRIALS && t < reach && !turnsUp; trials++) {
      t = Math.min(STRIDE * t, reach);
      const next = yield* this.changeAt(line, t, -lowest);
      if (!(next < lowest)) break;
      lowest = next;
      best = this.trial.x.slice();
    }
    return best;
  }

  /** The size of the terms in the curvature along a direction, before they cancel. */
  grossCurvature(direction: Float64Array): number {
    return this.diagonal.reduce((sum, h, j) => sum + (Math.abs(h) || 0) * direction[j] ** 2, 0);
  }

  /** Rounding error grows with the length of the probe. */
  private errorAt({ direction }: Line, t: number): number {
    const { structure, settings, evaluator } = this.context;
    const { point, tolerances, weight } = this.face;
    let terms = 0;
    for (let j = 0; j < structure.n; j++)
      terms += weight * Math.abs(point.gradient[j] * direction[j]);
    const measured = 4 * weight * evaluator.noise.of(-1, 0);
    // A curvature that was only guessed from the path must not hide a fall.
    const isMeasured = this.context.secondDerivatives ?? evaluator.differences;
    const gross = this.grossCurvature(direction);
    const size = isMeasured ? gross : Math.sqrt(gross * weight * Math.abs(point.objective));
    const cancelled = 8 * Number.EPSILON * size * t;
    return tolerances.noise + measured + (settings.functionPrecision * terms + cancelled) * t;
  }

  /**
   * The change in the objective at t, if the held rows kept to their linearisation. Their
   * multipliers estimate that well enough to dismiss a point, but one that seems lower by `enough`
   * is brought back to the rows. It is infinite if that fails.
   */
  private *changeAt({ direction }: Line, t: number, enough: number): Steps<number> {
    const { structure, scaling, settings } = this.context;
    const { n, m } = structure;
    const { face } = this;
    const { point, held, multipliers, rates, weight } = face;
    const step = direction.map((rate) => t * rate);
    const correction = reals(n + m);
    const departures = reals(m);
    let first = 0;
    let last = Infinity;
    for (let corrections = 0; corrections <= MOST_CORRECTIONS; corrections++) {
      const trial = yield* this.at(step, 1, false);
      if (!trial) break;
      let change = weight * (trial.objective - point.objective);
      let departure = 0;
      for (let i = 0; i < m; i++) {
        const j = n + i;
        const moved = trial.values[j] - point.values[j];
        if (face.isViolated(j)) {
          const low = scaling.lower[j];
          const high = scaling.upper[j];
          const added = excess(trial.values[j], low, high) - excess(point.values[j], low, high);
          change += Math.abs(multipliers[i]) * added;
        } else {
          change += rates[j] * t * direction[j] - multipliers[i] * moved;
        }
        departures[i] = held[j] ? t * direction[j] - moved : 0;
        departure = Math.max(departure, Math.abs(departures[i]) / (face.sizes[j] || 1));
      }
      if (!(change < -enough)) return change;
      if (corrections === 0) first = departure;
      const cost = Math.abs(dot(departures, multipliers, m));
      const isBack = departure <= Math.max(first / 100, settings.feasibilityTolerance ** 2);
      if (isBack && cost < -change / 2) return this.violatesAnother(trial) ? Infinity : change;
      if (departure > last / 2) break;
      last = departure;
      this.tangent.solve(undefined, departures, correction);
      for (let j = 0; j < n; j++) step[j] += correction[j];
    }
    return Infinity;
  }

  private violatesAnother({ values }: Point): boolean {
    const { structure, scaling } = this.context;
    const { face } = this;
    return structure.nonlinearRows.some((i) => {
      const j = structure.n + i;
      if (face.held[j] || face.isViolated(j)) return false;
      const before = excess(face.point.values[j], scaling.lower[j], scaling.upper[j]);
      return excess(values[j], scaling.lower[j], scaling.upper[j]) > before;
    });
  }
}
