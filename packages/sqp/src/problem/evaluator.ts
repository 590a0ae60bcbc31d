import type { Settings } from '../options.js';
import type { Request, Steps } from '../requests.js';
import { Differences } from './derivatives/differences.js';
import { markUntouched, untouchedEntries } from './derivatives/entries.js';
import { Noise } from './derivatives/noise.js';
import type { Oracle } from './oracle.js';
import type { Point } from './point.js';
import type { Sizes } from './sizes.js';
import type { Structure } from './structure.js';

/** Fills in a point's functions and derivatives, estimating those that the caller leaves out. */
export class Evaluator {
  readonly noise: Noise;
  /** Made when a derivative is first found missing. */
  differences: Differences | undefined = undefined;
  /** Whether the caller has ever given a derivative. Until asked, it is assumed to. */
  private givesDerivatives = true;

  constructor(
    private readonly structure: Structure,
    private readonly settings: Settings,
    private readonly oracle: Oracle,
    private readonly sizes: Sizes,
  ) {
    this.noise = new Noise(structure, settings, oracle);
  }

  /**
   * The functions at the point's scaled variables, and the derivatives too if they are wanted and
   * cost no further calls. Returns whether all are defined.
   */
  *evaluate(point: Point, wantDerivatives: boolean): Steps<boolean> {
    point.unscaleVariables();
    point.evaluated = point.differentiated = false;
    const request = this.request(point, wantDerivatives && this.givesDerivatives);
    if (request) this.receive(point, this.oracle.answer?.(request) ?? (yield request));
    point.evaluated = point.assembleValues();
    if (!point.evaluated) return false;
    if (!point.asked || this.differences) return true;
    return (
      untouchedEntries(this.structure, point.given) !== undefined || point.assembleDerivatives()
    );
  }

  /** Completes the derivatives at an evaluated point. Returns whether they are defined. */
  *differentiate(point: Point): Steps<boolean> {
    if (point.differentiated) return true;
    if (!point.asked) {
      const request = this.givesDerivatives ? this.request(point, true) : undefined;
      if (request) this.receive(point, this.oracle.answer?.(request) ?? (yield request));
      else markUntouched(point.given);
    }
    const missing = untouchedEntries(this.structure, point.given);
    if (missing) {
      if (!this.differences) {
        const { structure, settings, oracle, noise, sizes } = this;
        this.differences = new Differences(structure, settings, oracle, noise, sizes);
        this.givesDerivatives = missing.includes(0);
      }
      yield* this.differences.estimate(point, missing);
    }
    return point.assembleDerivatives();
  }

  /**
   * Goes over to central differences or, after a stall with those, to intervals that suit the
   * measured noise, and redoes `point`. Returns false if nothing changed.
   */
  *refineDifferences(point: Point, stalled: boolean): Steps<boolean> {
    const { differences } = this;
    if (!differences) return false;
    if (differences.central) {
      if (!stalled || this.noise.isMeasured || this.settings.fixedIntervals) return false;
      yield* this.noise.measure(point, differences.intervalsAt(point));
    }
    yield* differences.refine(point);
    return point.assembleDerivatives();
  }

  /** A linear problem has nothing to ask. */
  private request(point: Point, derivatives: boolean): Request | undefined {
    point.asked = derivatives;
    if (derivatives) markUntouched(point.given);
    if (this.structure.nonlinearVariables.length === 0) return undefined;
    return this.oracle.request(point.x, point.given, derivatives);
  }

  private receive(point: Point, stop: boolean | undefined): void {
    this.oracle.heed(stop);
    // The caller cannot know the order of a detected pattern.
    if (this.structure.source.jacobian === 'detect') markUntouched(point.given, 'jacobian');
  }
}
