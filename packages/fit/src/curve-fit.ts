import { InputError } from '@superbasic/sparse-la';
import { checkLength, checkVector } from '@superbasic/sparse-la/internal';
import { checkKnownKeys } from '@superbasic/sqp/internal';
import {
  FITTING_KEYS,
  type Fit,
  type FitOptions,
  type Fitting,
  fit,
  type LeastSquares,
} from './least-squares.js';

/** Points, and a curve to put through them. A place `x` is a number, or whatever the curve takes. */
export interface CurveFit<Place = number, Vector = Float64Array> extends Fitting<Vector> {
  curve(x: Place, p: Vector): number;
  readonly x: ArrayLike<Place>;
  readonly y: ArrayLike<number>;
  /** The standard deviation of each y, or of all. */
  readonly sigma?: number | ArrayLike<number>;
}

const KEYS = [...FITTING_KEYS, 'curve', 'x', 'y', 'sigma'];

/**
 * Fits a curve to points by least squares. The residuals are curve(x, p) - y.
 * @throws InputError if the lists differ in length, hold NaN, or have fewer points than parameters.
 */
export function curveFit<Place = number, Vector extends ArrayLike<number> = Float64Array>(
  problem: CurveFit<Place, Vector>,
  options: FitOptions = {},
): Fit {
  checkKnownKeys(problem, KEYS);
  const { curve, x, y, sigma, ...rest } = problem;
  if (typeof curve !== 'function') throw new InputError('curve', 'must be a function');
  checkPlaces(x);
  checkVector('y', y, x.length);
  const residuals = (p: Vector) => {
    const values = new Float64Array(y.length);
    for (let i = 0; i < values.length; i++) {
      const value = curve(x[i], p);
      if (typeof value !== 'number')
        throw new InputError('curve', `returned ${typeof value} at x[${i}], not a number`);
      values[i] = value - y[i];
    }
    return values;
  };
  const weights = sigma === undefined ? undefined : weightsFrom(sigma, y.length);
  return fit({ ...rest, residuals, weights } as unknown as LeastSquares, options, 'curve');
}

/** Places may be of any kind, but numbers must be finite and none may be missing. */
function checkPlaces(x: ArrayLike<unknown>): void {
  checkLength('x', x);
  if (typeof x[0] === 'number') checkVector('x', x as ArrayLike<number>);
  for (let i = 0; typeof x[0] !== 'number' && i < x.length; i++) {
    const place = x[i];
    if (place === undefined || place === null) throw new InputError('x', `is ${place}`, i);
    if (Array.isArray(place) && typeof place[0] === 'number') checkVector(`x[${i}]`, place);
  }
}

function weightsFrom(sigma: number | ArrayLike<number>, count: number): Float64Array {
  const isShared = typeof sigma === 'number';
  if (!isShared) checkLength('sigma', sigma, count);
  return new Float64Array(count).map((_, i) => {
    const deviation = isShared ? sigma : sigma[i];
    if (typeof deviation === 'number' && deviation > 0 && deviation < Infinity)
      return deviation ** -2;
    throw new InputError(
      'sigma',
      `is ${deviation}, but must be a number above 0`,
      isShared ? undefined : i,
    );
  });
}
