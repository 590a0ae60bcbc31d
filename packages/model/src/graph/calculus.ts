import { erf, erfSlope } from './erf.js';
import { Binary, FIXED_BASE, FIXED_POWER, SCALE, Unary } from './operators.js';

/**
 * Operands go in and results come out through a jet, so that no number is boxed on the way.
 * In: a, b. Out of `applyUnary`: f, f', f''. Out of `applyBinary`: f, fa, fb, faa, fab, fbb.
 */
export type Jet = Float64Array;
export const JET_LENGTH = 6;

/** The operand is jet[0]; jet[1] is the constant of a scale, a fixed power or a fixed base. */
export function applyUnary(operator: number, jet: Jet): void {
  const u = jet[0];
  let f = Number.NaN;
  let slope = 0;
  let curvature = 0;
  switch (operator) {
    case FIXED_POWER:
      applyPower(jet);
      return;
    case Unary.sin:
      f = Math.sin(u);
      slope = Math.cos(u);
      curvature = -f;
      break;
    case Unary.cos:
      f = Math.cos(u);
      slope = -Math.sin(u);
      curvature = -f;
      break;
    case Unary.exp:
      f = slope = curvature = Math.exp(u);
      break;
    case Unary.sqrt:
      f = Math.sqrt(u);
      slope = 0.5 / Math.abs(f);
      curvature = -2 * slope * slope * slope;
      break;
    case Unary.log:
      f = Math.log(u);
      slope = 1 / u;
      curvature = -slope * slope;
      break;
    default:
      applyRareUnary(operator, jet);
      return;
  }
  jet[0] = f;
  jet[1] = slope;
  jet[2] = curvature;
}

function applyPower(jet: Jet): void {
  const u = jet[0];
  const p = jet[1];
  if (p >= 2 && p <= 16 && Number.isInteger(p)) {
    let lowest = 1;
    for (let k = 2; k < p; k++) lowest *= u;
    put(jet, lowest * u * u, p * lowest * u, p * (p - 1) * lowest);
    return;
  }
  const f = p === -1 ? 1 / u : p === -2 ? 1 / (u * u) : u ** p;
  if (Math.abs(f) > 1e-290) put(jet, f, (p * f) / u, (p * (p - 1) * f) / u / u);
  else put(jet, f, p * u ** (p - 1), p * (p - 1) * u ** (p - 2));
  if (p === 0) jet[1] = 0;
  if (p === 0 || p === 1) jet[2] = 0;
}

function put(jet: Jet, f: number, slope: number, curvature: number): void {
  jet[0] = f;
  jet[1] = slope;
  jet[2] = curvature;
}

function applyRareUnary(operator: number, jet: Jet): void {
  const u = jet[0];
  let f: number;
  let slope = 0;
  let curvature = 0;
  switch (operator) {
    case Unary.abs:
      f = Math.abs(u);
      // A one-sided slope: zero would make every kink look stationary.
      slope = u < 0 ? -1 : 1;
      break;
    case FIXED_BASE: {
      f = jet[1] ** u;
      // 0^u is flat for u > 0.
      const rate = f === 0 ? 0 : Math.log(jet[1]);
      slope = rate * f;
      curvature = rate * slope;
      break;
    }
    case Unary.negate:
    case SCALE:
      slope = operator === SCALE ? jet[1] : -1;
      f = slope * u;
      break;
    case Unary.square:
      f = u * u;
      slope = 2 * u;
      curvature = 2;
      break;
    case Unary.log10:
      f = Math.log10(u);
      slope = Math.LOG10E / u;
      curvature = -slope / u;
      break;
    case Unary.tan:
      f = Math.tan(u);
      slope = 1 + f * f;
      curvature = 2 * f * slope;
      break;
    case Unary.asin:
    case Unary.acos:
      f = operator === Unary.asin ? Math.asin(u) : Math.acos(u);
      slope = (operator === Unary.asin ? 1 : -1) / Math.sqrt((1 - u) * (1 + u));
      curvature = u * slope * slope * slope;
      break;
    case Unary.atan:
      f = Math.atan(u);
      slope = 1 / (1 + u * u);
      curvature = -2 * u * slope * slope;
      break;
    case Unary.sinh:
      f = curvature = Math.sinh(u);
      slope = Math.cosh(u);
      break;
    case Unary.cosh:
      f = curvature = Math.cosh(u);
      slope = Math.sinh(u);
      break;
    case Unary.tanh:
      f = Math.tanh(u);
      slope = 1 / Math.cosh(u) ** 2;
      curvature = -2 * f * slope;
      break;
    case Unary.asinh:
    case Unary.acosh:
      f = operator === Unary.asinh ? Math.asinh(u) : Math.acosh(u);
      slope = 1 / Math.sqrt(operator === Unary.asinh ? u * u + 1 : (u - 1) * (u + 1));
      curvature = -u * slope * slope * slope;
      break;
    case Unary.atanh:
      f = Math.atanh(u);
      slope = 1 / ((1 - u) * (1 + u));
      curvature = 2 * u * slope * slope;
      break;
    case Unary.log1p:
      f = Math.log1p(u);
      slope = 1 / (1 + u);
      curvature = -slope * slope;
      break;
    case Unary.expm1:
      f = Math.expm1(u);
      slope = curvature = Math.exp(u);
      break;
    case Unary.logistic: {
      // 1 - f, without the cancellation.
      const rest = 1 / (1 + Math.exp(u));
      f = 1 / (1 + Math.exp(-u));
      slope = f * rest;
      curvature = slope * (rest - f);
      break;
    }
    case Unary.erf:
      f = erf(u);
      slope = erfSlope(u);
      curvature = -2 * u * slope;
      break;
    default:
      f = unaryStep(operator, u);
  }
  put(jet, f, slope, curvature);
}

function unaryStep(operator: number, u: number): number {
  if (operator === Unary.floor) return Math.floor(u);
  if (operator === Unary.ceil) return Math.ceil(u);
  if (operator === Unary.trunc) return Math.trunc(u);
  if (operator === Unary.round) return Math.sign(u) * Math.round(Math.abs(u));
  return 1 - truth(u);
}

/** The operands are jet[0] and jet[1]. */
export function applyBinary(operator: number, jet: Jet): void {
  const a = jet[0];
  const b = jet[1];
  jet[3] = jet[4] = jet[5] = 0;
  switch (operator) {
    case Binary.divide: {
      const inverse = 1 / b;
      put(jet, a / b, inverse, -a * inverse * inverse);
      jet[4] = -inverse * inverse;
      jet[5] = -2 * jet[2] * inverse;
      break;
    }
    case Binary.multiply:
      put(jet, a * b, b, a);
      jet[4] = 1;
      break;
    case Binary.add:
      put(jet, a + b, 1, 1);
      break;
    case Binary.subtract:
      put(jet, a - b, 1, -1);
      break;
    case Binary.power: {
      applyPower(jet);
      // a^b log a tends to 0 with a^b.
      const log = jet[0] === 0 ? 0 : Math.log(a);
      jet[3] = jet[2];
      jet[2] = jet[0] * log;
      jet[4] = (a === 0 ? a ** (b - 1) : jet[0] / a) * (1 + b * log);
      jet[5] = jet[2] * log;
      break;
    }
    case Binary.atan2: {
      const inverse = 1 / (a * a + b * b);
      put(jet, Math.atan2(a, b), b * inverse, -a * inverse);
      jet[3] = 2 * jet[1] * jet[2];
      jet[4] = jet[2] * jet[2] - jet[1] * jet[1];
      jet[5] = -jet[3];
      break;
    }
    case Binary.remainder:
      put(jet, a % b, 1, -Math.trunc(a / b));
      break;
    case Binary.min:
      put(jet, Math.min(a, b), a <= b ? 1 : 0, a <= b ? 0 : 1);
      break;
    case Binary.max:
      put(jet, Math.max(a, b), a >= b ? 1 : 0, a >= b ? 0 : 1);
      break;
    case Binary.when:
      put(jet, a === 0 ? 0 : truth(a) * b, 0, truth(a));
      break;
    default:
      put(jet, binaryStep(operator, a, b), 0, 0);
  }
}

/** 1 or 0, or NaN for a condition that is undefined. */
function truth(u: number): number {
  return Math.abs(Math.sign(u));
}

function binaryStep(operator: number, a: number, b: number): number {
  if (operator === Binary.and) return a === 0 ? 0 : truth(a) * truth(b);
  if (operator === Binary.or) return a === 0 ? truth(b) : truth(a);
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.NaN;
  if (operator === Binary.less) return Number(a < b);
  if (operator === Binary.lessEqual) return Number(a <= b);
  if (operator === Binary.greater) return Number(a > b);
  if (operator === Binary.greaterEqual) return Number(a >= b);
  return Number((a === b) === (operator === Binary.equal));
}
