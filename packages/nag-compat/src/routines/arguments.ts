import { IFAIL } from '../unconfirmed.js';
import { Failure } from './failure.js';

/* Checks of arguments. Each message has the argument's Fortran name and its 1-based index. */

export const invalid = (fault: string): Failure =>
  new Failure(IFAIL.badArgument, `On entry, ${fault}.`);

const shown = (value: unknown) => (typeof value === 'string' ? `"${value}"` : String(value));

/** An upper limit: a number, or another argument and its value. */
type Limit = number | readonly [name: string, value: number];

export function checkInteger(
  name: string,
  value: number,
  least: number,
  limit: Limit = Infinity,
): void {
  const [most, label] = typeof limit === 'number' ? [limit, limit] : [limit[1], limit.join(' = ')];
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const range = most === Infinity ? `, ${least} or more` : ` from ${least} to ${label}`;
  throw invalid(`${name} = ${shown(value)}, but it must be a whole number${range}`);
}

export function checkFinite(name: string, value: number): void {
  if (!Number.isFinite(value))
    throw invalid(`${name} = ${shown(value)}, but it must be a finite number`);
}

export function checkArray(
  name: string,
  array: ArrayLike<unknown>,
  lengthName: string,
  length: number,
): void {
  if (typeof array !== 'object' || !Number.isInteger(array?.length))
    throw invalid(`${name} is not an array`);
  if (array.length < length)
    throw invalid(`${name} has ${array.length} elements, but ${lengthName} = ${length}`);
}

/** An array that will be given real numbers must be able to hold them. */
export function checkRealOutput(
  name: string,
  array: ArrayLike<number>,
  lengthName: string,
  length: number,
): void {
  checkArray(name, array, lengthName, length);
  if (ArrayBuffer.isView(array) && !array.constructor.name.startsWith('Float')) {
    throw invalid(`${name} is an array of integers, but must hold real numbers`);
  }
}

export function checkReals(name: string, array: ArrayLike<number>, count: number): void {
  for (let k = 0; k < count; k++)
    if (!Number.isFinite(array[k])) checkFinite(`${name}(${k + 1})`, array[k]);
}

export function checkIntegers(
  name: string,
  array: ArrayLike<number>,
  count: number,
  least: number,
  limit: Limit,
): void {
  const most = typeof limit === 'number' ? limit : limit[1];
  for (let k = 0; k < count; k++) {
    const value = array[k];
    if (!(Number.isInteger(value) && value >= least && value <= most))
      checkInteger(`${name}(${k + 1})`, value, least, limit);
  }
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalid(`${name} is not a function`);
}

export function checkString(name: string, value: unknown): void {
  if (typeof value !== 'string')
    throw invalid(`${name} = ${shown(value)}, but it must be a string`);
}

/** XLOW and XUPP, or FLOW and FUPP. */
export function checkBounds(
  prefix: 'X' | 'F',
  lower: ArrayLike<number>,
  upper: ArrayLike<number>,
  count: number,
  infiniteBound: number,
): void {
  const countName = prefix === 'X' ? 'N' : 'NF';
  checkArray(`${prefix}LOW`, lower, countName, count);
  checkArray(`${prefix}UPP`, upper, countName, count);
  for (let k = 0; k < count; k++) {
    const fault = boundsFault(lower[k], upper[k], infiniteBound);
    if (!fault) continue;
    throw invalid(
      `${prefix}LOW(${k + 1}) = ${shown(lower[k])} and ${prefix}UPP(${k + 1}) = ${shown(upper[k])}, but ${fault}`,
    );
  }
}

function boundsFault(lower: number, upper: number, infiniteBound: number): string | undefined {
  if (
    typeof lower !== 'number' ||
    typeof upper !== 'number' ||
    Number.isNaN(lower) ||
    Number.isNaN(upper)
  ) {
    return 'both must be numbers';
  }
  if (lower > upper) return 'a lower bound must not exceed its upper bound';
  if (lower >= infiniteBound || upper <= -infiniteBound) {
    return `no finite value lies between them ("Infinite bound size" is ${infiniteBound})`;
  }
  return undefined;
}
