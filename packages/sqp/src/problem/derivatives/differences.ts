import type { Settings } from '../../options.js';
import type { Steps } from '../../requests.js';
import type { Oracle } from '../oracle.js';
import type { Point } from '../point.js';
import type { Structure } from '../structure.js';
import { colourColumns, type Group } from './colouring.js';
import { entryColumn, entryCount, entryValue, setEntry } from './entries.js';
import { Intervals } from './intervals.js';
import { CENTRAL, FORWARD, Stencil } from './stencil.js';

/** Estimates the derivatives that the caller does not give. */
export class Differences {
  readonly intervals: Intervals;
  /** A flag for each entry that has ever been missing. */
  readonly estimated: Uint8Array;
  private groups: Group[] = [];
  private readonly stencil: Stencil;

  constructor(
    private readonly structure: Structure,
    settings: Settings,
    private readonly oracle: Oracle,
  ) {
    this.estimated = new Uint8Array(entryCount(structure));
    this.stencil = new Stencil(structure, oracle);
    this.intervals = new Intervals(structure, settings);
  }

  /** Fills in the `missing` entries of `point.given`. One that cannot be had is left NaN. */
  *estimate(point: Point, missing: Uint8Array): Steps<void> {
    const { lower, upper } = this.structure;
    let widened = false;
    for (let entry = 0; entry < missing.length; entry++) {
      if (!missing[entry]) continue;
      // A fixed variable cannot be moved, and its derivatives play no part.
      const j = entryColumn(this.structure, entry);
      setEntry(this.structure, point.given, entry, lower[j] < upper[j] ? Number.NaN : 0);
      widened ||= !this.estimated[entry];
      this.estimated[entry] = 1;
    }
    if (widened) this.groups = colourColumns(this.structure, this.estimated);
    yield* this.improve(point, missing);
  }

  /** Estimates the flagged entries afresh. Where that fails, an entry keeps its value. */
  *improve(point: Point, flags = this.estimated): Steps<void> {
    const { structure, stencil, intervals, oracle } = this;
    const { widths, central } = intervals;
    intervals.fitTo(point);
    stencil.centreOn(point);
    for (const group of this.groups) {
      const before = stencil.calls;
      yield* stencil.sample(point, group, widths, central ? CENTRAL : FORWARD);
      if (central) oracle.centralCalls += stencil.calls - before;
      else oracle.forwardCalls += stencil.calls - before;
      for (const entry of group.entries) {
        if (!flags[entry]) continue;
        const slope = stencil.derivative(point, entry);
        const old = entryValue(structure, point.given, entry);
        setEntry(structure, point.given, entry, Number.isFinite(slope) ? slope : old);
      }
    }
    intervals.observe(point);
  }
}
