import { IFAIL } from '../unconfirmed.js';
import { Failure } from './failure.js';
import type { UserRoutine } from './usrfun.js';

/** A place in the Jacobian, counted from 0. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  /** Its value, if that is the same everywhere. */
  readonly constant: number | undefined;
}

export interface Box {
  readonly x: ArrayLike<number>;
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/** F and its secants at one point. */
interface Sample {
  readonly x: Float64Array;
  readonly f: Float64Array;
  readonly steps: Float64Array;
  /** Those that are not zero, by column * NF + row. */
  readonly slopes: Map<number, number>;
  /** For each row, the rounding error to expect in its value. */
  readonly noise: Float64Array;
}

const SAMPLES = 3;
const ATTEMPTS = 40;
/** A step in one variable, as a fraction of the region that is sampled. Long steps lose few digits. */
const STEP = 1 / 16;

/**
 * The nonzeros of the Jacobian of F by columns, from secants at three scattered points, and each
 * row's value at x = 0 if the row were linear.
 */
export function findStructure(
  routine: UserRoutine,
  box: Box,
): { entries: Entry[]; offsets: Float64Array } {
  const samples = collect(routine, box);
  const nf = routine.f.length;
  const places = [...new Set(samples.flatMap(({ slopes }) => [...slopes.keys()]))].sort(
    (a, b) => a - b,
  );
  const entries = places.map((place) => {
    const [row, column] = [place % nf, Math.floor(place / nf)];
    const slopes = samples.map((sample) => sample.slopes.get(place) ?? 0);
    const errors = samples.map(({ noise, steps }) => noise[row] / Math.abs(steps[column]));
    const best = errors.indexOf(Math.min(...errors));
    const agree = slopes.every(
      (slope, k) => Math.abs(slope - slopes[best]) <= errors[k] + errors[best],
    );
    // A slope that rounding leaves in doubt is safe in G, where it is estimated afresh.
    const clear = errors[best] <= 1e-8 * Math.abs(slopes[best]);
    return {
      row,
      column,
      constant: agree && clear ? shortest(slopes[best], errors[best]) : undefined,
    };
  });

  const [{ x, f, noise, steps }] = samples;
  const offsets = f.slice();
  const errors = noise.slice();
  for (const { row, column, constant = 0 } of entries) {
    offsets[row] -= constant * x[column];
    errors[row] += noise[row] * Math.abs(x[column] / steps[column]);
  }
  return {
    entries,
    offsets: offsets.map((offset, i) =>
      Math.abs(offset) > errors[i] ? shortest(offset, errors[i]) : 0,
    ),
  };
}

/** The number with the fewest digits that is within the error: -1, not -0.9999999999998. */
function shortest(value: number, error: number): number {
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.abs(rounded - value) <= error) return rounded;
  }
  return value;
}

/** Where the functions are undefined, it tries again closer to the start. */
function collect(routine: UserRoutine, box: Box): Sample[] {
  const samples: Sample[] = [];
  const random = sequence();
  let radius = 1;
  let fault: Fault | undefined;
  for (let attempt = 0; attempt < ATTEMPTS && samples.length < SAMPLES; attempt++) {
    const sample = sampleNear(routine, box, radius, random);
    if (typeof sample === 'object') samples.push(sample);
    else [fault, radius] = [sample, radius * 0.75];
  }
  if (samples.length === SAMPLES) return samples;
  throw fault === 'undefined'
    ? new Failure(
        IFAIL.e04vjf.undefined,
        'USRFUN reported that the functions are undefined at the points near X.',
      )
    : new Failure(
        IFAIL.e04vjf.noStructure,
        'The structure cannot be estimated: F is NaN or infinite at the points near X.',
      );
}

type Fault = 'undefined' | 'not-finite';

function sampleNear(
  routine: UserRoutine,
  box: Box,
  radius: number,
  random: () => number,
): Sample | Fault {
  const { x, steps } = scatter(box, routine.x.length, radius, random);
  const evaluate = (column: number): Fault | undefined => {
    routine.x.set(x);
    if (column >= 0) routine.x[column] += steps[column];
    const verdict = routine.call(false);
    if (verdict === 'stop') throw new Failure(IFAIL.e04vjf.stopped, 'USRFUN asked to stop.');
    if (verdict === 'undefined') return verdict;
    return routine.f.every(Number.isFinite) ? undefined : 'not-finite';
  };

  const atBase = evaluate(-1);
  if (atBase) return atBase;
  const f = routine.f.slice();
  const sizes = f.map(Math.abs);
  const slopes = new Map<number, number>();
  for (let j = 0; j < x.length; j++) {
    const fault = evaluate(j);
    if (fault) return fault;
    for (let i = 0; i < f.length; i++) {
      if (routine.f[i] === f[i]) continue;
      const slope = (routine.f[i] - f[i]) / steps[j];
      slopes.set(j * f.length + i, slope);
      sizes[i] += Math.abs(slope) * (Math.abs(x[j]) + Math.abs(steps[j]));
    }
  }
  return { x, f, steps, slopes, noise: sizes.map((size) => 4 * Number.EPSILON * size) };
}

/** A random point near the start and a step in each variable, all within the bounds that differ. */
function scatter({ x: start, lower, upper }: Box, n: number, radius: number, random: () => number) {
  const x = new Float64Array(n);
  const steps = new Float64Array(n);
  for (let j = 0; j < n; j++) {
    const centre = Math.min(Math.max(start[j], lower[j]), upper[j]);
    const reach = radius * (1 + Math.abs(centre));
    let [from, to] = [Math.max(lower[j], centre - reach), Math.min(upper[j], centre + reach)];
    // A fixed variable has to move a little, or its column would be missed.
    if (to - from < 1e-9 * reach) [from, to] = [centre, centre + 0.01 * reach];
    x[j] = from + (to - from) * (STEP + (1 - 3 * STEP) * random());
    steps[j] = x[j] + STEP * (to - from) - x[j];
  }
  return { x, steps };
}

/** The Park-Miller generator, from a fixed seed so that a run repeats. */
function sequence(): () => number {
  let state = 20_040_007;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}
