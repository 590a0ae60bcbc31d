import { reals } from '@superbasic/sparse-la/internal';
import type { Steps } from '../../requests.js';
import { clamp } from '../../vectors.js';
import type { Oracle } from '../oracle.js';
import { newEvaluation, type Point } from '../point.js';
import type { Evaluation } from '../statement.js';
import type { Structure } from '../structure.js';
import type { Group } from './colouring.js';
import { entryColumn, entryRow, rowValue } from './entries.js';

/** Where the samples go, in intervals from the point, in the order tried until all are defined. */
type Layouts = readonly (readonly number[])[];
export const FORWARD: Layouts = [[1], [-1]];
export const ONE_SIDED: Layouts = [
  [1, 2],
  [-1, -2],
];
export const CENTRAL: Layouts = [[1, -1], ...ONE_SIDED];

/** The functions at one or two points beside a base point, always within the bounds. */
export class Stencil {
  calls = 0;
  private readonly x: Float64Array;
  private readonly samples: Evaluation[];
  /** For each sample, how far each variable of the group was moved. */
  private readonly offsets: Float64Array[];
  private central = false;

  constructor(
    private readonly structure: Structure,
    private readonly oracle: Oracle,
  ) {
    const { n, m, jacobian } = structure;
    this.x = new Float64Array(n);
    this.samples = [0, 1].map(() => newEvaluation(n, m, jacobian.rows.length));
    this.offsets = [0, 1].map(() => reals(n));
  }

  centreOn(point: Point): void {
    this.x.set(point.x);
  }

  /** Moves each variable j of the group by about widths[j]. Returns whether all is defined. */
  *sample(point: Point, group: Group, widths: Float64Array, layouts: Layouts): Steps<boolean> {
    const { x, offsets, samples } = this;
    this.central = layouts !== FORWARD;
    for (const layout of layouts) {
      for (let k = 0; k < layout.length; k++) {
        for (const j of group.variables) {
          x[j] = this.place(j, point.x[j], widths[j], layout, k);
          offsets[k][j] = x[j] - point.x[j];
        }
        yield* this.oracle.evaluate(x, samples[k], false);
        this.calls++;
      }
      for (const j of group.variables) x[j] = point.x[j];
      if (group.entries.every((entry) => Number.isFinite(this.derivative(point, entry))))
        return true;
    }
    return false;
  }

  /** The slope at the base of the line or parabola through the samples. */
  derivative(point: Point, entry: number): number {
    const first = this.secant(point, entry, 0);
    if (!this.central) return first;
    const j = entryColumn(this.structure, entry);
    const a = this.offsets[0][j];
    const b = this.offsets[1][j];
    return (b * first - a * this.secant(point, entry, 1)) / (b - a);
  }

  /** The second derivative of that parabola. */
  curvature(point: Point, entry: number): number {
    const j = entryColumn(this.structure, entry);
    const rise = this.secant(point, entry, 0) - this.secant(point, entry, 1);
    return (2 * rise) / (this.offsets[0][j] - this.offsets[1][j]);
  }

  secant(point: Point, entry: number, sample: number): number {
    return (
      this.rise(point, entryRow(this.structure, entry), sample) /
      this.offset(entryColumn(this.structure, entry), sample)
    );
  }

  rise(point: Point, row: number, sample: number): number {
    return rowValue(this.samples[sample], row) - rowValue(point.given, row);
  }

  offset(variable: number, sample: number): number {
    return this.offsets[sample][variable];
  }

  /** Where sample k puts variable j. If the layout does not fit, it goes to the roomier side. */
  private place(
    j: number,
    base: number,
    width: number,
    layout: readonly number[],
    k: number,
  ): number {
    const lower = this.structure.lower[j];
    const upper = this.structure.upper[j];
    const first = base + layout[0] * width;
    const last = base + layout[layout.length - 1] * width;
    if (Math.min(first, last) >= lower && Math.max(first, last) <= upper)
      return base + layout[k] * width;
    const room = upper - base >= base - lower ? upper - base : lower - base;
    return clamp(base + (k + 1) * clamp(room / layout.length, -width, width), lower, upper);
  }
}
