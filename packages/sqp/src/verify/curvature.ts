import { copyOf, reals } from '@superbasic/sparse-la/internal';
import type { Context } from '../problem/context.js';
import { seededRandom } from '../random.js';
import type { Steps } from '../requests.js';
import { addMultiple, clamp, dot } from '../vectors.js';
import type { Face } from './face.js';
import type { Line, Probe } from './probe.js';
import type { Tangent } from './tangent/tangent.js';

/** The lengths over which given and estimated gradients are compared, to measure curvature. */
const GIVEN_PROBE = 1e-5;
const ESTIMATED_PROBE = 1e-4;
const MOST_SHORTENINGS = 7;
/** A direction that keeps less than this of its length lies among those before it. */
const SPENT = 1e-8;
/** A slope that is this small beside the steepest may be all error. */
const UNSEEN = 1e-5;
/** A random force is balanced once its square is this share of what one variable gave it. */
const BALANCED = 1e-3;

/** A line, and the Hessian times its direction. */
interface Measured extends Line {
  readonly product: Float64Array;
}

/**
 * The Lagrangian's quadratic model on a face, built up along conjugate directions. The Hessian's
 * product with each comes from the caller's second derivatives, or from the gradient at a probe.
 */
export class Curvature {
  /** The model's minimum over the directions that curve upward, and what it would gain. */
  readonly step: Float64Array;
  gain = 0;
  /** The directions that curve downward, or too little to tell. */
  readonly level: Line[] = [];
  readonly upward: Measured[] = [];
  /** A direction that the bounds left no room to probe. */
  blocked: Float64Array | undefined = undefined;
  /** The model's gradient at `step`. */
  private readonly residual: Float64Array;
  private readonly random = seededRandom();

  constructor(
    private readonly context: Context,
    private readonly face: Face,
    private readonly tangent: Tangent,
    private readonly probe: Probe,
    /** The Hessian's diagonal, scaled. */
    private readonly diagonal: Float64Array,
  ) {
    this.step = reals(face.sizes.length);
    this.residual = copyOf(face.rates.subarray(0, context.structure.n));
  }

  get count(): number {
    return this.upward.length + this.level.length;
  }

  get probeLength(): number {
    return this.context.evaluator.differences ? ESTIMATED_PROBE : GIVEN_PROBE;
  }

  /** Conjugate gradients, until no unit step could gain more than `allowed` to first order. */
  *followGradient(allowed: number, most: number): Steps<void> {
    const { tangent, residual } = this;
    while (this.hasRoom(most)) {
      const direction = this.directionOf(residual);
      const square = Math.abs(dot(residual, direction, residual.length));
      if ((tangent.isNewton ? square : Math.sqrt(square)) <= allowed) return;
      if (!(yield* this.add(direction))) return;
    }
  }

  /**
   * The gradient shares any symmetry of the problem, and a random force on these variables does
   * not. Conjugate gradients cannot balance it without meeting any direction that fails to curve
   * upward. They are allowed `most` further directions.
   */
  *followRandom(variables: readonly number[], most: number): Steps<void> {
    const force = this.randomForce(variables);
    const { length } = force;
    const limit = this.count + most;
    const levels = this.level.length;
    for (let first = 0; this.hasRoom(limit) && this.level.length === levels; ) {
      for (const { direction, product, curvature } of this.upward)
        addMultiple(force, -dot(force, direction, length) / curvature, product, length);
      const direction = this.directionOf(force);
      const square = Math.abs(dot(force, direction, length));
      first ||= square;
      if (square <= (BALANCED * first) / variables.length || !(yield* this.add(direction))) return;
    }
  }

  /** On a factor of the Hessian, inverse iteration finds the lowest curvature. */
  *followLowest(passes: number): Steps<void> {
    const { face, tangent } = this;
    const { metric } = tangent;
    if (!metric || !this.hasRoom()) return;
    let direction = this.directionOf(metric.map((size) => (2 * this.random() - 1) * size ** 0.5));
    for (let pass = 1; pass < passes; pass++) {
      const length = face.lengthOf(direction);
      direction = this.directionOf(metric.map((size, j) => (size * direction[j]) / length));
    }
    yield* this.add(direction);
  }

  /** One random direction, across the steps that the path has `taken`. Returns whether any is left. */
  *sampleAcross(taken: readonly Float64Array[]): Steps<boolean> {
    if (!this.hasRoom()) return false;
    const direction = this.directionOf(this.randomForce(this.residual.keys()));
    for (const step of taken) this.deflate(direction, step, 0.01);
    return yield* this.add(direction);
  }

  /** A basis of the directions on the face along which these gradients show any slope. */
  spanOf(slopes: readonly Float64Array[]): Float64Array[] {
    const { factors } = this.context.scaling;
    const basis: Float64Array[] = [];
    let steepest = 0;
    for (const slope of slopes) {
      const direction = this.directionOf(slope.map((rate, j) => rate / factors[j]));
      steepest = Math.max(steepest, this.face.lengthOf(direction));
      for (let pass = 0; pass < 2; pass++)
        for (const other of basis) this.deflate(direction, other);
      if (this.face.lengthOf(direction) > UNSEEN * steepest) basis.push(direction);
      if (basis.length >= this.tangent.dimension) break;
    }
    return basis;
  }

  /** Moves together the free variables that do not curve upward on their own. */
  *tryUncurved(): Steps<void> {
    const { face, diagonal } = this;
    const { nonlinearVariables } = this.context.structure;
    const curvatureOf = (j: number) => (face.held[j] ? Infinity : diagonal[j] * face.sizes[j] ** 2);
    const concave = nonlinearVariables.filter((j) => curvatureOf(j) < 0);
    const level = nonlinearVariables.filter(
      (j) => Math.abs(curvatureOf(j)) <= face.tolerances.negligible,
    );
    for (const variables of [concave, level]) {
      if (variables.length === 0 || !this.hasRoom()) continue;
      const force = reals(this.residual.length);
      for (const j of variables)
        force[j] = (face.roomierSide(j) * (1 + this.random())) / face.sizes[j];
      yield* this.add(this.directionOf(force));
    }
  }

  /** Takes from a direction what the upward ones can do better, and gives it the length 1. */
  conjugate(direction: Float64Array): boolean {
    const { face, upward } = this;
    const { n } = this.context.structure;
    const before = face.lengthOf(direction);
    for (let pass = 0; pass < 2; pass++) {
      for (const { product, curvature, direction: other } of upward)
        addMultiple(direction, -dot(direction, product, n) / curvature, other, n);
    }
    const length = face.lengthOf(direction);
    if (!(length > SPENT * before && length < Infinity)) return false;
    for (let j = 0; j < n; j++) direction[j] /= length;
    face.complete(direction);
    return true;
  }

  /** Whether a direction moves only linear variables, along which the model is exact. */
  isStraight(direction: Float64Array): boolean {
    const { nonlinearVariables } = this.context.structure;
    return nonlinearVariables.every((j) => Math.abs(direction[j]) <= SPENT * this.face.sizes[j]);
  }

  private hasRoom(most = Infinity): boolean {
    return this.count < Math.min(most, this.tangent.dimension) && !this.blocked;
  }

  private randomForce(variables: Iterable<number>): Float64Array {
    const force = reals(this.residual.length);
    for (const j of variables) force[j] = (2 * this.random() - 1) / this.face.sizes[j];
    return force;
  }

  /** The step on the face that a force gives, clear of the level directions. */
  private directionOf(force: Float64Array): Float64Array {
    const direction = reals(this.step.length);
    this.tangent.solve(force, undefined, direction);
    for (const line of this.level) this.deflate(direction, line.direction);
    return direction;
  }

  private *add(direction: Float64Array): Steps<boolean> {
    const { face, residual } = this;
    const { n } = this.context.structure;
    if (!this.conjugate(direction) || !this.bringToFace(direction)) return false;
    if (dot(residual, direction, n) > 0) negate(direction);
    const product = reals(n);
    const error = yield* this.multiply(direction, product);
    const slope = dot(residual, direction, n);
    if (error === undefined) {
      // Its curvature is unknown, but its slope still counts.
      this.level.push({ direction, slope, curvature: 0 });
      return false;
    }
    const curvature = dot(direction, product, n);
    if (curvature > Math.max(error, 2 * face.tolerances.negligible)) {
      this.upward.push({ direction, slope, curvature, product });
      addMultiple(this.step, -slope / curvature, direction, direction.length);
      addMultiple(residual, -slope / curvature, product, n);
      this.gain += (slope * slope) / (2 * curvature);
    } else {
      this.level.push({ direction, slope, curvature: curvature < -error ? curvature : 0 });
    }
    return true;
  }

  /** Removes what the error of a solve has left across the held rows. False if too much stays. */
  private bringToFace(direction: Float64Array): boolean {
    const { face } = this;
    const { n } = this.context.structure;
    if (face.contains(direction)) return true;
    const normal = reals(direction.length);
    this.tangent.solve(undefined, direction.subarray(n), normal);
    addMultiple(direction, -1, normal, n);
    return this.conjugate(direction) && face.contains(direction);
  }

  /** Sets product = H direction. Returns the error in the curvature, if it could be measured. */
  private *multiply(direction: Float64Array, product: Float64Array): Steps<number | undefined> {
    const { structure, settings, scaling, secondDerivatives, evaluator } = this.context;
    const { face } = this;
    const gross = this.probe.grossCurvature(direction);
    if (secondDerivatives) {
      secondDerivatives.multiply(direction, product);
      return settings.functionPrecision * gross;
    }
    if (this.isStraight(direction)) return 0;

    // An estimated gradient says nothing of a move that is shorter than its intervals.
    const intervals = evaluator.differences?.intervalsAt(face.point);
    let resolved = intervals ? Infinity : 0;
    for (let j = 0; intervals && j < structure.n; j++)
      resolved = Math.min(resolved, (intervals[j] * scaling.factors[j]) / Math.abs(direction[j]));
    const wanted = Math.max(
      this.probeLength / clamp(face.knownLengthOf(direction), 1, 1e4),
      resolved,
    );
    const ahead = face.reach(direction);
    const behind = face.reach(direction, -1);
    const t =
      ahead >= Math.min(wanted, behind) ? Math.min(wanted, ahead) : -Math.min(wanted, behind);
    if (Math.abs(t) < wanted / 100) {
      this.blocked = direction;
      return undefined;
    }
    // Over a probe that is too long, the values do not agree with the slopes at its two ends.
    for (let tries = 0, length = t; tries < MOST_SHORTENINGS; tries++, length /= 100) {
      const trial = yield* this.probe.at(direction, length, true);
      if (!trial) continue;
      face.gradientAt(trial, product);
      for (let j = 0; j < structure.n; j++) product[j] = (product[j] - face.rates[j]) / length;
      const rise = (dot(direction, product, structure.n) * length ** 2) / 2;
      const slope = dot(direction, face.rates, structure.n);
      const mismatch = Math.abs(face.changeTo(trial) - slope * length - rise);
      const allowed =
        Math.abs(rise) / 10 +
        Math.abs(slope * length) / 100 +
        face.tolerances.negligible / 100 +
        10 * face.tolerances.noise;
      if (mismatch <= allowed) return gross * this.probeLength ** 2;
    }
    product.fill(0);
    return 0;
  }

  /** Makes a direction orthogonal to another, unless less than the share `least` would be left. */
  private deflate(direction: Float64Array, other: Float64Array, least = 0): void {
    const { sizes } = this.face;
    const { n } = this.context.structure;
    let overlap = 0;
    let square = 0;
    let own = 0;
    for (let j = 0; j < n; j++) {
      const a = direction[j] / sizes[j];
      const b = other[j] / sizes[j];
      overlap += a * b;
      square += b * b;
      own += a * a;
    }
    if (square > 0 && (least === 0 || overlap ** 2 < (1 - least ** 4) * square * own))
      addMultiple(direction, -overlap / square, other, n);
  }
}

export function negate(direction: Float64Array): void {
  for (let j = 0; j < direction.length; j++) direction[j] = -direction[j];
}
