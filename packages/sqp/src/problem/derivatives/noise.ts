import { reals } from '@superbasic/sparse-la/internal';
import { defaultSettings, type Settings } from '../../options.js';
import { seededRandom } from '../../random.js';
import type { Steps } from '../../requests.js';
import { clamp } from '../../vectors.js';
import type { Oracle } from '../oracle.js';
import { newEvaluation, type Point } from '../point.js';
import type { Structure } from '../structure.js';
import { rowValue } from './entries.js';

const POINTS = 8;
const MOST_LINES = 6;
const LENGTHENING = 10;
/** Differences of successive orders show noise if they give estimates within this factor. */
const AGREEMENT = 4;

/** The error in the functions' values: rounding, the stated precision, or what has been measured. */
export class Noise {
  /** For the objective and then each row, once it has been measured. */
  private measured: Float64Array | undefined = undefined;
  private readonly relative: number;

  constructor(
    private readonly structure: Structure,
    { functionPrecision }: Settings,
    private readonly oracle: Oracle,
  ) {
    // The default is a safe bound on the error, and far above its usual size.
    const isStated = functionPrecision > 2 * defaultSettings.functionPrecision;
    this.relative = isStated ? functionPrecision : Number.EPSILON;
  }

  get isMeasured(): boolean {
    return this.measured !== undefined;
  }

  /** In a row (or -1, the objective) whose terms have this size. */
  of(row: number, magnitude: number): number {
    return Math.max(this.relative * magnitude, this.measured?.[row + 1] ?? 0);
  }

  /**
   * Moré and Wild (2012): along a short line, high differences of a smooth function hold only its
   * noise. A rounded function stays put along too short a line, and then longer ones are tried
   * until its noise shows.
   */
  *measure(point: Point, spacings: Float64Array): Steps<void> {
    const { m, objectiveVariables, nonlinearRows } = this.structure;
    const measured = reals(m + 1);
    let rows = [...(objectiveVariables.length > 0 ? [-1] : []), ...nonlinearRows];
    const rounded = new Set<number>();
    for (let line = 0; line < MOST_LINES && rows.length > 0; line++) {
      const table = yield* this.tabulate(point, spacings, LENGTHENING ** line, rows);
      rows = rows.filter((row, k) => {
        const staysPut = new Set(table[k]).size <= POINTS / 2;
        if (!staysPut) measured[row + 1] = deviationOf(table[k]) || 0;
        if (staysPut) rounded.add(row);
        // Noise with a period can look smooth along one line, so a second has to agree.
        return measured[row + 1] === 0 && (line === 0 || rounded.has(row));
      });
    }
    this.measured = measured;
  }

  /** Each row's values along a line. That starts clear of the point, which may lie on a kink. */
  private *tabulate(
    point: Point,
    spacings: Float64Array,
    factor: number,
    rows: readonly number[],
  ): Steps<number[][]> {
    const { n, m, lower, upper, jacobian, nonlinearVariables } = this.structure;
    const random = seededRandom();
    const step = reals(n);
    for (const j of nonlinearVariables) {
      const [above, below] = [upper[j] - point.x[j], point.x[j] - lower[j]];
      const room = Math.max(above, below) / POINTS;
      const spacing = (factor * spacings[j] * (1 + random())) / 2;
      step[j] = (above >= below ? 1 : -1) * Math.min(room, spacing);
    }
    const out = newEvaluation(n, m, jacobian.rows.length);
    const table = rows.map((): number[] => []);
    for (let k = 1; k <= POINTS; k++) {
      const x = point.x.map((value, j) => clamp(value + k * step[j], lower[j], upper[j]));
      yield* this.oracle.evaluate(x, out, false);
      rows.forEach((row, i) => void table[i].push(rowValue(out, row)));
    }
    return table;
  }
}

/**
 * The standard deviation of independent errors in these values, or 0 if none show. Such errors give
 * differences of both signs, which grow at a known rate from one order to the next.
 */
function deviationOf(values: readonly number[]): number {
  let differences = values;
  let gain = 1;
  const estimates: number[] = [];
  const alternates: boolean[] = [];
  for (let order = 1; order < values.length - 1; order++) {
    differences = differences.slice(1).map((value, k) => value - differences[k]);
    gain *= 4 - 2 / order;
    estimates.push(Math.hypot(...differences) / Math.sqrt(gain * differences.length));
    alternates.push(Math.min(...differences) < 0 && Math.max(...differences) > 0);
  }
  const isNoise = (estimate: number, k: number) =>
    alternates[k] &&
    k + 2 < estimates.length &&
    estimate <= AGREEMENT * Math.min(estimates[k + 1], estimates[k + 2]);
  return estimates.find(isNoise) ?? 0;
}
