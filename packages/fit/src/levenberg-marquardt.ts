import type { CscMatrix } from '@superbasic/sparse-la';
import { addProduct, addTransposedProduct } from '@superbasic/sparse-la/internal';
import type { Options } from '@superbasic/sqp';
import {
  addMultiple,
  clamp,
  dot,
  type Prelude,
  type Settings,
  settingsFrom,
} from '@superbasic/sqp/internal';
import { type DampedSystem, dampedSystemFor } from './damped.js';
import { Loss } from './loss.js';
import type { Residuals } from './residuals.js';
import { columnNorms, norm } from './vectors.js';

const FIRST_DAMPING = 1e-2;
/** A move by a parameter's own size is measured as at least this many times the residuals. */
const CAUTION = 10;
const LEAST_DAMPING = 1e-24;
/** A step is too long if the residuals' curvature would change it by more than this share. */
const LARGEST_CORRECTION = 0.5;
/** A step that gains this share of what it promised needs no correction. */
const GOOD = 0.75;
/** Once a step promises less than this share of the objective, differences turn central. */
const NEAR = 1e-7;
/** Large residuals make the method crawl, so after this many slow steps it gives way to SQP. */
const MOST_STEPS = 60;

type Stop = Prelude['stop'];

/** Options, with the time at which the run began. */
export type Timed = Options & { readonly startedAt: number };

/** Where the method ended, and what the verifier needs to know of how it got there. */
export interface Descent extends Prelude {
  readonly x: Float64Array;
  /** The objective's relative error, if the residuals have shown more than rounding. */
  readonly precision: number | undefined;
}

/** Levenberg and Marquardt's method within bounds. It goes on from an `earlier` run, if there was one. */
export function descend(...given: Parameters<typeof stepsOfDescent>): Descent | undefined {
  const steps = stepsOfDescent(...given);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same, with a pause before each iteration. */
export function* stepsOfDescent(
  residuals: Residuals,
  from: Float64Array,
  options: Timed,
  loss = new Loss(),
  earlier?: Pick<Prelude, 'iterations'>,
): Generator<undefined, Descent | undefined> {
  const objective = loss.total(residuals.at(from));
  if (!Number.isFinite(objective)) return undefined;
  const method = new LevenbergMarquardt(residuals, loss, options, from, earlier?.iterations ?? 0);
  const stop = yield* method.run();
  const { x, iterations } = method;
  return {
    x,
    stop,
    iterations,
    start: from,
    decrease: objective - method.objective,
    curvature: method.curvature(),
    precision: method.precision(),
  };
}

/** The options for the solver's part. A run that has been stopped still wants its result. */
export function after({ stop, precision }: Descent, options: Options): Options {
  return {
    functionPrecision: precision || undefined,
    ...options,
    warmStart: undefined,
    signal: stop === 'stopped' ? undefined : options.signal,
  };
}

class LevenbergMarquardt {
  private readonly settings: Settings;
  private values: Float64Array;
  objective: number;
  /** The model |J p + r|^2, with the rows weighted by the loss, and its half gradient J'r. */
  private jacobian!: CscMatrix;
  private weighted!: Float64Array;
  private roots: Float64Array | undefined = undefined;
  private readonly gradient: Float64Array;
  private system: DampedSystem | undefined = undefined;
  /** The columns' norms now, and the weights by which steps are measured. */
  private norms: Float64Array;
  private readonly scales: Float64Array;
  private readonly largest: Float64Array;
  /** The residuals' norm at the start. */
  private readonly first: number;
  private lastTrusted = Infinity;
  private lambda = FIRST_DAMPING;
  private announced = -1;

  constructor(
    private readonly residuals: Residuals,
    private readonly loss: Loss,
    private readonly options: Timed,
    public x: Float64Array,
    public iterations: number,
  ) {
    this.settings = settingsFrom(options);
    this.values = residuals.at(x);
    this.objective = loss.total(this.values);
    this.gradient = new Float64Array(x.length);
    this.norms = new Float64Array(x.length);
    this.scales = new Float64Array(x.length);
    this.largest = new Float64Array(x.length);
    this.first = Math.sqrt(this.objective);
    if (iterations > 0) this.announced = iterations;
  }

  *run(): Generator<undefined, Stop> {
    const { residuals } = this;
    for (let slow = 0; ; ) {
      yield;
      const limit = this.limitReached() ?? (this.linearise() ? this.announce() : 'stalled');
      if (limit) return limit;
      const promised = this.objective - this.modelAt(this.stepFor(LEAST_DAMPING));
      const isRough = residuals.callsForJacobian > 0 && !residuals.precise;
      const isDone = promised <= this.negligible();
      if (isDone && !isRough) return 'converged';
      residuals.precise ||= isDone || promised <= NEAR * this.objective;
      if (isDone) continue;
      if (this.iterations >= this.settings.iterationLimit) return 'iteration-limit';
      if (promised < this.objective / 10 && ++slow > MOST_STEPS) return undefined;
      if (this.search()) continue;
      if (!isRough) return this.optimality() <= Math.sqrt(NEAR) / 10 ? 'converged' : 'stalled';
      residuals.precise = true;
      this.lambda = FIRST_DAMPING;
    }
  }

  /** The diagonal of the objective's Hessian, as far as the model shows it. */
  curvature(): Float64Array {
    return this.norms.map((size) => 2 * size * size);
  }

  precision(): number | undefined {
    if (this.residuals.precision === Number.EPSILON) return undefined;
    return Math.min(this.noise() / this.objective || 0, Math.sqrt(this.residuals.precision));
  }

  /** Forms the model at x. Returns whether its derivatives are defined. */
  private linearise(): boolean {
    const { residuals, x } = this;
    residuals.remember(x, this.values);
    [this.weighted, this.jacobian, this.roots] = this.loss.weigh(
      this.values,
      residuals.jacobianAt(x),
    );
    this.norms = columnNorms(this.jacobian);
    if (!this.norms.every(Number.isFinite)) return false;
    this.rescale();
    addTransposedProduct(this.jacobian, 1, this.weighted, this.gradient.fill(0));
    this.system ??= dampedSystemFor(this.jacobian);
    this.system.load(this.jacobian);
    return true;
  }

  /**
   * Steps are measured by the columns' norms. That alone would send a parameter with little effect
   * far off, to where it has none, so a move by its own size always counts for something.
   */
  private rescale(): void {
    const { x, norms, scales, largest } = this;
    for (let j = 0; j < x.length; j++) {
      largest[j] = Math.max(largest[j] / 2, Math.abs(x[j]));
      const least = norms[j] && largest[j] && (CAUTION * Math.sqrt(this.objective)) / largest[j];
      scales[j] = Math.max(scales[j] / 2, norms[j], least);
    }
  }

  /** The damped step. Parameters that it would take off their bounds are held there. */
  private stepFor(lambda: number): Float64Array {
    const { x, gradient } = this;
    const step = new Float64Array(x.length);
    const scales = this.scales.map((scale, j) =>
      scale === 0 || this.isBlocked(j, -gradient[j]) ? Infinity : scale,
    );
    for (let isSettled = false; !isSettled; ) {
      this.system?.factorize(scales, lambda);
      this.system?.solve(this.weighted, step);
      isSettled = true;
      for (let j = 0; j < x.length; j++) {
        if (scales[j] === Infinity || !this.isBlocked(j, step[j])) continue;
        scales[j] = Infinity;
        isSettled = false;
      }
    }
    return step;
  }

  private isBlocked(j: number, rate: number): boolean {
    const { lower, upper } = this.residuals;
    return rate !== 0 && this.x[j] === (rate > 0 ? upper[j] : lower[j]);
  }

  /** The objective after a step, by the model. */
  private modelAt(step: Float64Array): number {
    const change = new Float64Array(this.values.length);
    addProduct(this.jacobian, 1, step, change);
    return this.objective + 2 * dot(this.gradient, step) + dot(change, change);
  }

  /** Raises the damping until a step gains. Returns false once none could gain more than rounding. */
  private search(): boolean {
    const noise = this.noise();
    for (let growth = 2; !this.limitReached(); this.lambda *= growth, growth *= 2) {
      let trial = this.within(this.stepFor(this.lambda));
      const step = trial.map((value, j) => value - this.x[j]);
      const promised = this.objective - this.modelAt(step);
      if (!(this.lambda < 1 / LEAST_DAMPING) || step.every((move) => move === 0)) return false;
      if (!(promised > 0)) continue;
      let values = this.residuals.at(trial);
      let gain = this.objective - this.loss.total(values);
      // Rounding hides so small a gain, but the gradient does not lie about it.
      if (promised <= noise) return gain >= -noise && this.takeOnTrust(trial, values, promised);

      const correction = this.correctionFor(step, values);
      if (!(this.lengthOf(correction) <= LARGEST_CORRECTION * this.lengthOf(step))) continue;
      if (gain < GOOD * promised) {
        addMultiple(correction, 1, step);
        const corrected = this.within(correction);
        const correctedValues = this.residuals.at(corrected);
        const correctedGain = this.objective - this.loss.total(correctedValues);
        if (correctedGain > gain)
          [trial, values, gain] = [corrected, correctedValues, correctedGain];
      }
      if (!(gain > 0)) continue;
      this.lambda = Math.max(
        LEAST_DAMPING,
        this.lambda * Math.max(1 / 4, 1 - (2 * Math.min(1, gain / promised) - 1) ** 3),
      );
      return this.moveTo(trial, values);
    }
    return true;
  }

  /** For as long as such steps shrink. */
  private takeOnTrust(x: Float64Array, values: Float64Array, promised: number): boolean {
    if (promised > GOOD * this.lastTrusted) return false;
    this.lastTrusted = promised;
    this.lambda /= 10;
    return this.moveTo(x, values);
  }

  /** The second-order correction: what takes away the residuals' departure from their model. */
  private correctionFor(step: Float64Array, values: Float64Array): Float64Array {
    const { roots } = this;
    const departures = values.map((value, i) => (value - this.values[i]) * (roots ? roots[i] : 1));
    addProduct(this.jacobian, -1, step, departures);
    const correction = new Float64Array(step.length);
    this.system?.solve(departures, correction);
    return correction;
  }

  private moveTo(x: Float64Array, values: Float64Array): true {
    [this.x, this.values, this.objective] = [x, values, this.loss.total(values)];
    this.iterations++;
    return true;
  }

  private within(step: Float64Array): Float64Array {
    const { lower, upper } = this.residuals;
    return this.x.map((value, j) => clamp(value + step[j], lower[j], upper[j]));
  }

  private lengthOf(step: Float64Array): number {
    return norm(step.map((move, j) => move * this.scales[j]));
  }

  /** The rounding error in the residuals' norm. */
  private rounding(): number {
    let terms = Math.sqrt(this.objective);
    for (let j = 0; j < this.x.length; j++) terms += this.norms[j] * Math.abs(this.x[j]);
    return this.residuals.precision * terms;
  }

  private noise(): number {
    return 4 * this.rounding() * Math.sqrt(this.objective);
  }

  /** The gain of a step that moves the parameters by the tolerance times their standard errors. */
  private negligible(): number {
    const variance = this.objective / this.values.length;
    const vanished = Math.max(this.rounding(), Number.EPSILON * Math.min(1, this.first));
    return this.settings.optimalityTolerance ** 2 * variance + vanished ** 2;
  }

  /** The largest cosine between the residuals and the column of a parameter that may move. */
  private optimality(): number {
    const size = Math.sqrt(this.objective);
    const cosineOf = (slope: number, j: number) =>
      this.isBlocked(j, -slope)
        ? 0
        : (Math.abs(slope) / this.norms[j] - 10 * this.rounding()) / size || 0;
    return this.gradient.reduce((most, slope, j) => Math.max(most, cosineOf(slope, j)), 0);
  }

  private limitReached(): Stop | undefined {
    const { options, settings, residuals } = this;
    if (options.signal?.aborted) return 'stopped';
    if (residuals.calls + 2 * residuals.callsForJacobian >= settings.evaluationLimit)
      return 'evaluation-limit';
    const seconds = (performance.now() - options.startedAt) / 1000;
    return seconds >= settings.timeLimit ? 'time-limit' : undefined;
  }

  private announce(): Stop | undefined {
    const { iterations: iteration, options } = this;
    if (this.announced === iteration || !options.onIteration) return undefined;
    this.announced = iteration;
    const reply = options.onIteration({
      iteration,
      x: this.x.slice(),
      objective: this.objective,
      feasibility: 0,
      optimality: this.optimality(),
      step: Math.min(iteration, 1),
      superbasics: this.gradient.filter((slope, j) => !this.isBlocked(j, -slope)).length,
      elastic: false,
      minorIterations: 0,
      evaluations: this.residuals.calls,
    });
    return reply === 'stop' ? 'stopped' : undefined;
  }
}
