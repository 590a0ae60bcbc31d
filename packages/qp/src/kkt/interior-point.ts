import { reals } from '@superbasic/sparse-la/internal';
import type { Ending, Iterate } from '../slack-problem.js';
import { Barrier } from './barrier.js';
import { provesUnbounded } from './certificates.js';
import { type Face, Place } from './face.js';
import { InertiaCorrection } from './inertia-correction.js';
import { chooseStart, fillStartDiagonal } from './interior-start.js';
import { InteriorStep } from './interior-step.js';
import type { Point } from './point.js';
import { dot, largest } from './vectors.js';
import type { Workspace } from './workspace.js';

/** A step goes between these shares of the way to the nearest boundary. */
const LEAST_REACH = 0.99;
const MOST_REACH = 0.9999;
/** So many short steps in a row towards feasibility show that the multipliers are too small. */
const SHORT_STEP = 0.35;
const SHORT_STEPS = 3;
const INFLATION = 30;
const MOST_INFLATIONS = 4;
/** The error of a solve, as a part of the error that it is to remove. */
const INEXACTNESS = 0.01;

/** Mehrotra's predictor-corrector method, with Gondzio's centrality correctors. */
export class InteriorPoint {
  /** The largest errors in the rows and sides, and in the reduced costs. */
  primalResidual = 0;
  dualResidual = 0;
  /** An estimate of the error in the objective, from complementarity and the residuals. */
  gap = 0;
  private readonly barrier: Barrier;
  private readonly correction: InertiaCorrection;
  private readonly step: InteriorStep;
  private readonly dualResiduals: Float64Array;
  private wasFeasible = false;
  private shortSteps = 0;
  private inflations = 0;

  constructor(
    private readonly work: Workspace,
    private readonly point: Point,
  ) {
    this.barrier = new Barrier(work.problem);
    this.correction = new InertiaCorrection(work);
    this.dualResiduals = reals(point.z.length);
    this.step = new InteriorStep(work, this.barrier, point, this.dualResiduals);
  }

  get isFeasible(): boolean {
    return this.primalResidual <= this.point.primalTolerance(this.work.controls);
  }

  /** Whether the last step met negative curvature. */
  get isDescending(): boolean {
    return this.correction.metCurvature;
  }

  /** Moves the point well inside the bounds. False if the matrix cannot be factorised. */
  start(earlier: Iterate | undefined): boolean {
    const { work, barrier } = this;
    barrier.collect();
    this.step.prepare();
    this.correction.reset();
    this.wasFeasible = false;
    this.shortSteps = this.inflations = 0;
    fillStartDiagonal(work, barrier);
    if (!this.correction.factorize()) return false;
    chooseStart(work, barrier, this.point, earlier);
    this.measure();
    return true;
  }

  /** Takes one step. An ending means that there is no use in another. */
  iterate(): Ending | undefined {
    const { work, step, point } = this;
    if (!this.factorize()) return 'numerical-failure';
    const { proximal } = this.correction;
    this.setAccuracy();
    step.predict(proximal);
    step.correct(!this.isDescending);
    step.recentre();
    const unblocked = this.isDescending ? step.leaveSaddle(proximal) : undefined;
    const ending = this.seekCertificate(unblocked ?? step.direction.z);
    if (ending) return ending;
    const length = this.advance();
    return work.endIteration(point, length, this.dualResidual) ? 'stopped' : undefined;
  }

  /** Guesses the face that the iterates approach, leaving out sides further off than `within`. */
  identify({ places }: Face, within: number): void {
    const { barrier, point } = this;
    const { sides, elasticSides, variables, signs, gaps } = barrier;
    const closes = (k: number) => this.step.closing[k] === 1 && gaps[k] <= within;
    for (let j = 0; j < places.length; j++) {
      places[j] = barrier.isFixed(j) ? Place.atLower : Place.between;
    }
    for (let k = 0; k < sides; k++) {
      if (!closes(k)) continue;
      const j = variables[k];
      const prevails =
        places[j] === Place.between || (places[j] === Place.atLower && point.reducedCosts[j] < 0);
      if (k < elasticSides && !closes(sides + k))
        places[j] = signs[k] > 0 ? Place.below : Place.above;
      else if (prevails) places[j] = signs[k] > 0 ? Place.atLower : Place.atUpper;
    }
  }

  private measure(): void {
    const { barrier, point, dualResiduals } = this;
    const sideResidual = barrier.measure(point, dualResiduals);
    this.primalResidual = Math.max(sideResidual, largest(point.rowResidual));
    this.dualResidual = largest(dualResiduals);
    this.gap =
      barrier.complementarity() +
      Math.abs(dot(point.y, point.rowResidual, point.y.length)) +
      Math.abs(dot(point.z, dualResiduals, point.z.length));
  }

  private factorize(): boolean {
    const { problem, system } = this.work;
    const { shift } = problem;
    this.barrier.fillDiagonal(system.diagonal);
    if (!this.correction.factorize()) return false;
    if (problem.shift !== shift) {
      this.point.evaluate();
      this.measure();
    }
    return true;
  }

  /** A solve may err by a little of the residuals, or else of what the tolerances and the gap bear. */
  private setAccuracy(): void {
    const { barrier, point } = this;
    const { controls } = this.work;
    const share = barrier.complementarity() / Math.sqrt(barrier.pairs + 1);
    const primal = Math.min(point.primalTolerance(controls), share / point.dualSize || Infinity);
    const dual = Math.min(point.dualTolerance(controls), share / point.primalSize || Infinity);
    const { accuracy } = this.step;
    accuracy.primal =
      INEXACTNESS * Math.max(this.primalResidual, primal, point.primalTolerance(controls, 0));
    accuracy.dual =
      INEXACTNESS * Math.max(this.dualResidual, dual, point.dualTolerance(controls, 0));
  }

  /** Without a solution, the multipliers grow along a Farkas vector or the point along a ray. */
  private seekCertificate(ray: Float64Array): Ending | undefined {
    const { work, point } = this;
    const { z, y } = this.step.direction;
    if (!Number.isFinite(largest(z) + largest(y))) return 'numerical-failure';
    if (this.isFeasible) this.wasFeasible = true;
    else if (work.refutes(y, point) || work.refutes(point.y, point)) return 'infeasible';
    if (!provesUnbounded(work.problem, point, ray, this.isDescending, work.force)) return undefined;
    work.certificate = ray;
    return this.wasFeasible ? 'unbounded' : 'numerical-failure';
  }

  /** Moves as far as the signs allow, and returns the primal length. */
  private advance(): number {
    const { barrier, point } = this;
    const { direction, centre } = this.step;
    const kept = (centre * barrier.pairs) / barrier.complementarity() || 0;
    const reach = Math.min(Math.max(1 - kept, LEAST_REACH), MOST_REACH);
    const primalLength = Math.min(1, reach * direction.primalRoom);
    const dualLength = Math.min(1, reach * direction.dualRoom);
    point.advance(direction, primalLength, dualLength);
    barrier.advance(direction, primalLength, dualLength);
    const isShort = primalLength < Math.min(SHORT_STEP, dualLength) && !this.isFeasible;
    this.shortSteps = isShort ? this.shortSteps + 1 : 0;
    if (this.shortSteps === SHORT_STEPS && this.inflations++ < MOST_INFLATIONS) {
      barrier.inflate(INFLATION);
      this.shortSteps = 0;
    }
    point.evaluate();
    this.measure();
    return primalLength;
  }
}
