import { bytes, reals } from '@superbasic/sparse-la/internal';
import type { Settings } from '../../options.js';
import type { Steps } from '../../requests.js';
import type { Oracle } from '../oracle.js';
import type { Point } from '../point.js';
import type { Sizes } from '../sizes.js';
import type { Structure } from '../structure.js';
import { colourColumns, type Group } from './colouring.js';
import { entryColumn, entryCount, entryValue, setEntry } from './entries.js';
import type { Noise } from './noise.js';
import { CENTRAL, FORWARD, Stencil } from './stencil.js';
import { Survey } from './survey.js';

/** Samples that are to show a function's rounding must span several of its jumps. */
const JUMPS = 10;

/** Estimates the derivatives that the caller does not give. */
export class Differences {
  central = false;
  /** A flag for each entry that has ever been missing. */
  readonly estimated: Uint8Array;
  /** The last survey, and the point at which it was made. */
  readonly survey: Survey;
  surveyedAt: Float64Array | undefined = undefined;
  /** The central intervals that it found. */
  private readonly tuned: Float64Array;
  private readonly intervals: Float64Array;
  private groups: Group[] = [];
  private readonly stencil: Stencil;

  constructor(
    private readonly structure: Structure,
    private readonly settings: Settings,
    private readonly oracle: Oracle,
    private readonly noise: Noise,
    private readonly sizes: Sizes,
  ) {
    this.estimated = bytes(entryCount(structure));
    this.tuned = reals(structure.n);
    this.intervals = reals(structure.n);
    this.stencil = new Stencil(structure, oracle);
    this.survey = new Survey(structure, this.stencil, noise);
  }

  /** Fills in the `missing` entries of `point.given`. One that cannot be had is left NaN. */
  *estimate(point: Point, missing: Uint8Array): Steps<void> {
    const { structure, settings } = this;
    const { lower, upper } = structure;
    let widened = false;
    for (let entry = 0; entry < missing.length; entry++) {
      if (!missing[entry]) continue;
      // A fixed variable cannot be moved, and its derivatives play no part.
      const j = entryColumn(structure, entry);
      setEntry(structure, point.given, entry, lower[j] < upper[j] ? Number.NaN : 0);
      widened ||= !this.estimated[entry];
      this.estimated[entry] = 1;
    }
    if (widened) this.groups = colourColumns(structure, this.estimated);
    const surveys = widened && settings.scaling !== 'none' && !settings.fixedIntervals;
    yield* surveys ? this.tune(point, missing) : this.sample(point, missing);
  }

  /** Estimates every entry afresh by central differences, at the best intervals for this point. */
  *refine(point: Point): Steps<void> {
    this.central = true;
    const { estimated } = this;
    yield* this.settings.fixedIntervals
      ? this.sample(point, estimated)
      : this.tune(point, estimated);
  }

  /** The central intervals at a point. They grow with x, as its rounding error does. */
  intervalsAt({ x }: Point): Float64Array {
    const { intervals, tuned, surveyedAt, sizes } = this;
    const { centralDifferenceInterval: relative, fixedIntervals, scaling } = this.settings;
    for (let j = 0; j < x.length; j++) {
      const value = Math.abs(x[j]);
      if (surveyedAt && tuned[j] > 0)
        intervals[j] = tuned[j] + relative * Math.max(0, value - Math.abs(surveyedAt[j]));
      else
        intervals[j] =
          relative *
          (fixedIntervals || scaling === 'none'
            ? 1 + value
            : Math.min(sizes.variables[j], sizes.extent(j, value)));
    }
    return intervals;
  }

  private *tune(point: Point, flags: Uint8Array): Steps<void> {
    const { survey, stencil, tuned } = this;
    const before = stencil.calls;
    tuned.set(this.intervalsAt(point));
    yield* survey.tune(point, this.groups, tuned);
    if (survey.jumps.some((interval) => interval > 0) && !this.noise.isMeasured) {
      tuned.set(tuned.map((interval, j) => Math.max(interval, JUMPS * survey.jumps[j])));
      yield* this.noise.measure(point, tuned);
      yield* survey.tune(point, this.groups, tuned);
    }
    this.surveyedAt = point.x.slice();
    this.oracle.centralCalls += stencil.calls - before;
    for (const { entries } of this.groups)
      for (const entry of entries)
        if (flags[entry]) this.record(point, entry, survey.slopes[entry]);
  }

  private *sample(point: Point, flags: Uint8Array): Steps<void> {
    const { stencil, oracle, central, settings } = this;
    const intervals = this.intervalsAt(point);
    const ratio = settings.differenceInterval / settings.centralDifferenceInterval;
    for (let j = 0; !central && j < intervals.length; j++) intervals[j] *= ratio;
    stencil.centreOn(point);
    for (const group of this.groups) {
      const before = stencil.calls;
      yield* stencil.sample(point, group, intervals, central ? CENTRAL : FORWARD);
      if (central) oracle.centralCalls += stencil.calls - before;
      else oracle.forwardCalls += stencil.calls - before;
      for (const entry of group.entries)
        if (flags[entry]) this.record(point, entry, stencil.derivative(point, entry));
    }
  }

  /** Where an estimate fails, the entry keeps its value. */
  private record({ given }: Point, entry: number, slope: number): void {
    const { structure } = this;
    const value = Number.isFinite(slope) ? slope : entryValue(structure, given, entry);
    setEntry(structure, given, entry, value);
  }
}
