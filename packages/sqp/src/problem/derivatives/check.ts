import { reals } from '@superbasic/sparse-la/internal';
import type { DerivativeComparison } from '../../events.js';
import type { Settings } from '../../options.js';
import { seededRandom } from '../../random.js';
import type { Steps } from '../../requests.js';
import type { Oracle } from '../oracle.js';
import type { Point } from '../point.js';
import type { Structure } from '../structure.js';
import { colourColumns } from './colouring.js';
import { entryColumn, entryCount, entryRow, entryValue, rowValue } from './entries.js';
import { CENTRAL, ONE_SIDED, Stencil } from './stencil.js';

/** A derivative may differ from its estimate by this fraction, beyond the estimate's own error. */
const LEEWAY = 1e-3;

/** Compares the derivatives at a point with second-order differences. */
export class DerivativeCheck {
  private readonly stencil: Stencil;

  constructor(
    private readonly structure: Structure,
    private readonly settings: Settings,
    oracle: Oracle,
  ) {
    this.stencil = new Stencil(structure, oracle);
  }

  get calls(): number {
    return this.stencil.calls;
  }

  /**
   * Each entry that `chosen` flags, at two calls for each group of columns. A function may turn
   * within the interval, so a fault counts only if a much shorter one gives the same estimate.
   */
  *entries(point: Point, chosen: Uint8Array): Steps<DerivativeComparison[]> {
    const { differenceInterval } = this.settings;
    const comparisons = yield* this.compare(point, chosen, differenceInterval);
    const suspects = chosen.map((_, entry) => (comparisons.get(entry)?.agrees === false ? 1 : 0));
    if (suspects.includes(1)) {
      for (const [entry, closer] of yield* this.compare(point, suspects, differenceInterval / 16)) {
        const { estimate, given } = comparisons.get(entry) ?? closer;
        const drift = Math.abs(closer.estimate - estimate) - LEEWAY * Math.min(1, Math.abs(given));
        const settled = drift <= 0.1 * Math.min(Math.abs(given - estimate), Math.abs(estimate));
        if (!settled) comparisons.set(entry, { ...closer, agrees: true });
      }
    }
    return [...comparisons.values()].sort((a, b) => a.variable - b.variable || a.row - b.row);
  }

  private *compare(
    point: Point,
    chosen: Uint8Array,
    relativeInterval: number,
  ): Steps<Map<number, DerivativeComparison>> {
    const { structure, stencil } = this;
    const widths = point.x.map((value) => relativeInterval * (1 + Math.abs(value)));
    const sizes = this.termSizes(point);
    const comparisons = new Map<number, DerivativeComparison>();
    stencil.centreOn(point);
    for (const group of colourColumns(structure, chosen)) {
      if (!(yield* stencil.sample(point, group, widths, CENTRAL))) continue;
      for (const entry of group.entries) {
        const row = entryRow(structure, entry);
        const variable = entryColumn(structure, entry);
        const interval = Math.abs(stencil.offset(variable, 0));
        // The two secants differ by more than the truncation error, and by any jump at a kink.
        const spread = Math.abs(stencil.secant(point, entry, 0) - stencil.secant(point, entry, 1));
        const error = spread + (this.settings.functionPrecision * sizes[row + 1]) / interval;
        const given = entryValue(structure, point.given, entry);
        const place = { row, variable, at: point.x[variable], interval };
        comparisons.set(entry, {
          ...place,
          ...judge(given, stencil.derivative(point, entry), error),
        });
      }
    }
    return comparisons;
  }

  /** Each row's derivative along one direction, in the variables that have only chosen entries. */
  *direction(point: Point, chosen: Uint8Array): Steps<DerivativeComparison[]> {
    const { structure, stencil } = this;
    const moves = new Set(
      structure.nonlinearVariables.filter((j) => structure.lower[j] < structure.upper[j]),
    );
    chosen.forEach((flag, entry) => void (flag || moves.delete(entryColumn(structure, entry))));
    if (moves.size === 0) return [];
    const interval = this.settings.differenceInterval;
    const random = seededRandom();
    const widths = point.x.map((value) => interval * (1 + Math.abs(value)) * (0.5 + random() / 2));
    stencil.centreOn(point);
    yield* stencil.sample(point, { variables: [...moves], entries: [] }, widths, ONE_SIDED);

    const predicted = reals(structure.m + 1);
    for (let entry = 0; entry < chosen.length; entry++) {
      const j = entryColumn(structure, entry);
      if (moves.has(j))
        predicted[entryRow(structure, entry) + 1] +=
          entryValue(structure, point.given, entry) * stencil.offset(j, 0);
    }
    const sizes = this.termSizes(point);
    const rows = [
      ...(structure.objectiveVariables.length > 0 ? [-1] : []),
      ...structure.nonlinearRows,
    ];
    return rows
      .map((row) => {
        // The second sample is twice as far along the same line.
        const near = stencil.rise(point, row, 0);
        const bend = stencil.rise(point, row, 1) / 2 - near;
        const error = Math.abs(bend) + this.settings.functionPrecision * sizes[row + 1];
        const verdict = judge(
          predicted[row + 1] / interval,
          (near - bend) / interval,
          error / interval,
        );
        return { row, variable: -1, at: 0, interval, ...verdict };
      })
      .filter(({ estimate }) => Number.isFinite(estimate));
  }

  /** For the objective and each row, |value| + sum |slope| (1 + |x|): what rounding acts on. */
  private termSizes({ given, x }: Point): Float64Array {
    const { structure } = this;
    const sizes = Float64Array.from({ length: structure.m + 1 }, (_, i) =>
      Math.abs(rowValue(given, i - 1)),
    );
    for (let entry = 0; entry < entryCount(structure); entry++) {
      const reach = 1 + Math.abs(x[entryColumn(structure, entry)]);
      sizes[entryRow(structure, entry) + 1] +=
        Math.abs(entryValue(structure, given, entry) || 0) * reach;
    }
    return sizes;
  }
}

function judge(given: number, estimate: number, error: number) {
  const gap = Math.abs(given - estimate);
  const agrees = gap <= 2 * error + LEEWAY * Math.abs(estimate);
  return { given, estimate, relativeError: gap / (1 + Math.abs(given)), agrees };
}
