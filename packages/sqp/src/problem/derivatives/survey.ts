import { bytes, reals } from '@superbasic/sparse-la/internal';
import type { Steps } from '../../requests.js';
import type { Point } from '../point.js';
import type { Structure } from '../structure.js';
import type { Group } from './colouring.js';
import { entryColumn, entryCount, entryRow, rowValue } from './entries.js';
import type { Noise } from './noise.js';
import { CENTRAL, type Stencil } from './stencil.js';

const MOST_ROUNDS = 8;
/** The most by which one round changes an interval. */
const LARGEST_CHANGE = 1e4;
/** A second difference may lie this far below its best multiple of the noise, or its square above. */
const LATITUDE = 100;
/** Over an interval on which the second difference is this share of the first, a function is straight. */
const STRAIGHT = 1e-3;

/**
 * Finds for each variable the interval at which the functions' differences stand clear of their
 * noise and yet follow a parabola (Gill, Murray, Saunders and Wright, 1983), and their first and
 * second derivatives there. It makes no assumption about the size of x.
 */
export class Survey {
  /** For each entry, from the last samples. A curvature that is lost in the noise is 0. */
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
  /** For each variable, an interval over which the functions jumped, as rounded values do; or 0. */
  readonly jumps: Float64Array;
  /** For each variable, the widest interval that showed nothing and the narrowest that was too long. */
  private readonly tooShort: Float64Array;
  private readonly tooLong: Float64Array;
  private readonly wasSilent: Uint8Array;
  private readonly magnitudes: Float64Array;
  /** For each variable, the least and the most by which its interval should be multiplied. */
  private readonly least: Float64Array;
  private readonly most: Float64Array;

  constructor(
    private readonly structure: Structure,
    private readonly stencil: Stencil,
    private readonly noise: Noise,
  ) {
    const { n, m } = structure;
    this.slopes = reals(entryCount(structure));
    this.curvatures = reals(entryCount(structure));
    this.tooShort = reals(n);
    this.tooLong = reals(n);
    this.wasSilent = bytes(n);
    this.jumps = reals(n);
    this.least = reals(n);
    this.most = reals(n);
    this.magnitudes = reals(m + 1);
  }

  /** Tunes the `intervals` of the groups' variables, from the values that they have. */
  *tune(point: Point, groups: readonly Group[], intervals: Float64Array): Steps<void> {
    const first = intervals.slice();
    const settled = bytes(intervals.length);
    this.wasSilent.fill(0);
    this.jumps.fill(0);
    this.tooShort.fill(0);
    this.tooLong.fill(Infinity);
    let pending = groups;
    for (let round = 1; pending.length > 0; round++) {
      yield* this.sample(point, pending, intervals);
      this.assess(point, groups, intervals);
      // Samples that are too far apart spoil the estimate of the noise, so those are mended first.
      const narrowing = groups.some(({ variables }) =>
        variables.some((j) => !settled[j] && this.factorFor(j) < 1),
      );
      const change = (j: number) => {
        const factor = this.factorFor(j);
        if (settled[j] || factor === 1 || (narrowing && factor > 1)) return false;
        const now = intervals[j];
        const next = this.next(j, point.x[j], now, factor);
        if (factor > 1) this.wasSilent[j] = Number(this.least[j] === Infinity);
        settled[j] = Number(next === undefined || round === MOST_ROUNDS);
        intervals[j] = next && !settled[j] ? next : this.lastResort(j, now, first[j]);
        return intervals[j] !== now;
      };
      if (round > MOST_ROUNDS) break;
      pending = groups.filter(({ variables }) => variables.filter(change).length > 0);
    }
    this.dropUnresolved(groups, intervals);
  }

  private *sample(point: Point, groups: readonly Group[], intervals: Float64Array): Steps<void> {
    const { stencil, slopes, curvatures } = this;
    stencil.centreOn(point);
    for (const group of groups) {
      yield* stencil.sample(point, group, intervals, CENTRAL);
      for (const j of group.variables)
        intervals[j] = Math.abs(stencil.offset(j, 0)) || intervals[j];
      for (const entry of group.entries) {
        const j = entryColumn(this.structure, entry);
        const before = Math.abs(curvatures[entry]);
        slopes[entry] = stencil.derivative(point, entry);
        curvatures[entry] = stencil.curvature(point, entry);
        // A second difference that a shorter interval does not lessen may be made of jumps.
        const shortening = this.tooLong[j] / intervals[j];
        if (before > 0 && Math.abs(curvatures[entry]) > before * shortening ** 1.5)
          this.jumps[j] = intervals[j];
      }
    }
  }

  /** Each function that responds to a variable allows a range of intervals. */
  private assess(point: Point, groups: readonly Group[], intervals: Float64Array): void {
    const { structure, slopes, curvatures, magnitudes, least, most } = this;
    for (let i = 0; i < magnitudes.length; i++)
      magnitudes[i] = Math.abs(rowValue(point.given, i - 1));
    for (const { entries } of groups) {
      for (const entry of entries) {
        const term = Math.abs(slopes[entry] * point.x[entryColumn(structure, entry)]);
        if (term < Infinity) magnitudes[entryRow(structure, entry) + 1] += term;
      }
    }
    const inObjective = bytes(least.length);
    least.fill(Infinity);
    most.fill(Infinity);
    for (const { entries } of groups) {
      for (const entry of entries) {
        const j = entryColumn(structure, entry);
        const odd = Math.abs(slopes[entry]) * intervals[j];
        const even = (Math.abs(curvatures[entry]) * intervals[j] ** 2) / 2;
        if (odd + even === 0) continue;
        const row = entryRow(structure, entry);
        const [low, high] = this.range(row, odd, even);
        // The objective's slope must be resolved. Of the rows' it is enough that the clearest is.
        if (row < 0) inObjective[j] = 1;
        if (row < 0 || !inObjective[j]) least[j] = Math.min(least[j], low);
        most[j] = Math.min(most[j], high);
      }
    }
  }

  /** The factors that an interval may take, for a function with these first and second differences. */
  private range(row: number, odd: number, even: number): [number, number] {
    if (!(odd + even < Infinity)) return [0, 0];
    const magnitude = this.magnitudes[row + 1];
    const noise = this.noise.of(row, magnitude);
    if (noise === 0) return [0, odd > 0 ? (STRAIGHT * odd) / even : Infinity];
    // A central difference is best where the second difference is this multiple of the noise.
    const best = Math.cbrt(Math.max(magnitude / noise, LATITUDE ** 4.5));
    return [
      Math.min(Math.sqrt((best * noise) / (LATITUDE * even)), (best ** 1.5 * noise) / odd),
      Math.max(LATITUDE * Math.sqrt((best * noise) / even), (STRAIGHT * odd) / even),
    ];
  }

  private factorFor(j: number): number {
    const least = this.least[j];
    const most = this.most[j];
    if (least === Infinity) return LARGEST_CHANGE;
    const wanted =
      least > most
        ? Math.min(least, Math.sqrt(LATITUDE) * most)
        : least > 1
          ? 4 * least
          : Math.max(least, most / LATITUDE);
    // Once the two ends conflict, a compromise need not be exact.
    const fits = least > most ? wanted > 1 / 4 && wanted < 4 : least <= 1 && most >= 1;
    return fits ? 1 : Math.min(Math.max(wanted, 1 / LARGEST_CHANGE), LARGEST_CHANGE);
  }

  /** The next interval to try, if the bounds, the digits of x and the earlier tries leave one. */
  private next(j: number, x: number, now: number, factor: number): number | undefined {
    const { tooShort, tooLong } = this;
    const { lower, upper } = this.structure;
    (factor > 1 ? tooShort : tooLong)[j] = now;
    const widest = Math.max(upper[j] - x, x - lower[j]) / 2;
    let next = Math.max(Math.min(now * factor, widest), LATITUDE * Number.EPSILON * Math.abs(x));
    if (next <= tooShort[j] || next >= tooLong[j]) next = Math.sqrt(tooShort[j] * tooLong[j]);
    const isNew = next > 2 * tooShort[j] && next < tooLong[j] / 2;
    return isNew ? next : undefined;
  }

  /** A variable that shows nothing until it shows too much goes back to where it showed nothing. */
  private lastResort(j: number, now: number, first: number): number {
    if (!this.wasSilent[j]) return now;
    if (this.tooLong[j] < Infinity) this.jumps[j] = this.tooLong[j];
    return Math.min(first, this.tooShort[j]);
  }

  private dropUnresolved(groups: readonly Group[], intervals: Float64Array): void {
    const { structure, curvatures, magnitudes, noise } = this;
    for (const { entries } of groups) {
      for (const entry of entries) {
        const row = entryRow(structure, entry);
        const interval = intervals[entryColumn(structure, entry)];
        const rounding = noise.of(
          row,
          magnitudes[row + 1] + Math.abs(this.slopes[entry]) * interval,
        );
        if (!(Math.abs(curvatures[entry]) * interval ** 2 > 16 * rounding)) curvatures[entry] = 0;
      }
    }
  }
}
