import type { Ending } from '../slack-problem.js';
import { Barrier, Direction } from './barrier.js';
import { provesUnbounded } from './certificates.js';
import { type Face, Place } from './face.js';
import { InertiaCorrection } from './inertia-correction.js';
import { chooseStart, fillStartDiagonal } from './interior-start.js';
import type { Accuracy } from './kkt-system.js';
import { findNegativeCurvature } from './negative-curvature.js';
import type { Point } from './point.js';
import { dot, largest } from './vectors.js';
import type { Workspace } from './workspace.js';

/** A step goes at least this share of the way to the nearest boundary. */
const LEAST_REACH = 0.99;
const SO = 10;
const SIG = 1;
const HB = 1;
const MOST_CORRECTORS = 2;

/** Mehrotra's predictor-corrector method, with Gondzio's centrality correctors. */
export class InteriorPoint {
  /** The largest errors in the rows and sides, and in the reduced costs. */
  primalResidual = 0;
  dualResidual = 0;
  /** A bound on the error in the objective, from complementarity and the residuals. */
  gap = 0;
  readonly barrier: Barrier;
  private readonly correction: InertiaCorrection;
  private readonly dualResiduals: Float64Array;
  private readonly accuracy: Accuracy = { dual: 0, primal: 0, relative: 1, steps: 0 };
  private step: Direction;
  private spare: Direction;
  /** For each pair: whether the last predictor took its gap to zero faster than its multiplier. */
  private closing = new Uint8Array(0);
  private wasFeasible = false;
  changes = 0;

  constructor(
    private readonly work: Workspace,
    private readonly point: Point,
  ) {
    this.barrier = new Barrier(work.problem);
    this.correction = new InertiaCorrection(work);
    this.dualResiduals = new Float64Array(point.z.length);
    this.step = new Direction(work.problem);
    this.spare = new Direction(work.problem);
  }

  /** Moves the point well inside the bounds. False if the matrix cannot be factorised. */
  start(): boolean {
    const { work, barrier } = this;
    barrier.collect([this.step, this.spare]);
    if (this.closing.length < barrier.pairs) this.closing = new Uint8Array(barrier.pairs);
    this.closing.fill(0);
    this.wasFeasible = false;
    this.correction.reset();
    fillStartDiagonal(work, barrier);
    if (!this.correction.factorize()) return false;
    chooseStart(work, barrier, this.point);
    this.measure();
    return true;
  }

  /** Takes one step. An ending means that there is no use in another. */
  iterate(): Ending | undefined {
    const { work, barrier, point } = this;
    if (!this.factorize()) return 'numerical-failure';
    const centre = this.predict();
    this.correct(centre);
    this.recentre(centre);
    this.leaveSaddle();

    const { step } = this;
    if (this.primalResidual > point.primalTolerance(work.controls)) {
      if (work.refutes(step.y, point) || work.refutes(point.y, point)) return 'infeasible';
    } else this.wasFeasible = true;
    if (provesUnbounded(work.problem, point, step.z, work.force)) {
      work.certificate = step.z;
      return this.wasFeasible ? 'unbounded' : 'numerical-failure';
    }

    const reach = Math.max(
      LEAST_REACH,
      Math.min(0.9999, 1 - (centre * barrier.pairs) / barrier.complementarity()) || 0,
    );
    const primalLength = Math.min(1, reach * step.primalRoom);
    const dualLength = Math.min(1, reach * step.dualRoom);
    if (!Number.isFinite(largest(step.z) + largest(step.y))) return 'numerical-failure';
    point.advance(step, primalLength, dualLength);
    barrier.advance(step, primalLength, dualLength);
    point.evaluate();
    this.measure();
    return work.endIteration(point, primalLength, this.dualResidual) ? 'stopped' : undefined;
  }

  /** Guesses the face that the iterates approach, leaving out sides further off than `within`. */
  identify({ places }: Face, within: number): void {
    const { barrier, closing } = this;
    const { sides, elasticSides, variables, signs, gaps } = barrier;
    for (let j = 0; j < places.length; j++) {
      places[j] = barrier.isFixed(j) ? Place.atLower : Place.between;
    }
    for (let k = 0; k < sides; k++) {
      if (!closing[k] || gaps[k] > within) continue;
      const j = variables[k];
      if (k < elasticSides && !(closing[sides + k] && gaps[sides + k] <= within)) {
        places[j] = -2 * signs[k];
      } else if (
        places[j] === Place.between ||
        (places[j] === Place.atLower && this.point.reducedCosts[j] < 0)
      ) {
        places[j] = -signs[k];
      }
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

  /** Solves for the step that meets the barrier's targets. */
  private aim(step: Direction, refinements: number): void {
    const { work, barrier, point, accuracy } = this;
    const share = (0.01 * barrier.complementarity()) / Math.sqrt(barrier.pairs + 1);
    accuracy.primal = Math.max(
      0.01 * this.primalResidual,
      Math.min(0.01 * point.primalTolerance(work.controls), share / largest(point.y) || Infinity),
      1e-16 * point.primalSize,
    );
    accuracy.dual = Math.max(
      0.01 * this.dualResidual,
      Math.min(0.01 * point.dualTolerance(work.controls), share / point.primalSize || Infinity),
      1e-16 * point.dualSize,
    );
    accuracy.steps = refinements;
    barrier.fillForce(this.dualResiduals, work.force, step);
    work.system.solve(work.force, point.rowResidual, accuracy, step);
    barrier.complete(step);
  }

  /** Finds the step that aims at zero products, and from its progress the product to aim at. */
  private predict(): number {
    const { barrier, step, closing } = this;
    const { pairs, gaps, multipliers, targets } = barrier;
    for (let k = 0; k < pairs; k++) targets[k] = -gaps[k] * multipliers[k];
    this.aim(step, 10);
    const primalLength = Math.min(1, step.primalRoom);
    const dualLength = Math.min(1, step.dualRoom);
    let predicted = 0;
    this.changes = 0;
    for (let k = 0; k < pairs; k++) {
      predicted +=
        (gaps[k] + primalLength * step.gaps[k]) *
        (multipliers[k] + dualLength * step.multipliers[k]);
      const closes = Number(step.gaps[k] < -0.5 * gaps[k]);
      this.changes += closes ^ closing[k];
      closing[k] = closes;
    }
    const present = barrier.complementarity();
    // A corrected step stops short of stationarity: the products must not run ahead of it.
    const total = Math.max(present * (predicted / present) ** 3, HB * this.heldBack(step));
    return Math.min(total, SIG * present) / pairs;
  }

  /** The decrease that the inertia correction keeps a step from making. */
  private heldBack({ z }: Direction): number {
    const { proximal } = this.correction;
    return proximal && proximal * dot(z, z, this.work.problem.matrix.columns);
  }

  /** Aims at `centre`, allowing for the second-order term of the predictor. */
  private correct(centre: number): void {
    const { barrier, step } = this;
    const { pairs, targets } = barrier;
    if (pairs === 0) return;
    const room = Math.min(1, step.primalRoom, step.dualRoom);
    const weight = Math.min(1, SO * room);
    for (let k = 0; k < pairs; k++)
      targets[k] += centre - weight * step.gaps[k] * step.multipliers[k];
    this.aim(step, 10);
  }

  /** Lengthens the step by pulling in the products that a longer one would leave far off centre. */
  private recentre(centre: number): void {
    const { pairs, gaps, multipliers, targets } = this.barrier;
    for (let round = 0; round < MOST_CORRECTORS; round++) {
      const { step, spare } = this;
      const primalRoom = Math.min(1, step.primalRoom);
      const dualRoom = Math.min(1, step.dualRoom);
      if (Math.min(primalRoom, dualRoom) > 0.9) return;
      const primalLength = Math.min(1, 1.5 * primalRoom + 0.1);
      const dualLength = Math.min(1, 1.5 * dualRoom + 0.1);
      for (let k = 0; k < pairs; k++) {
        const product =
          (gaps[k] + primalLength * step.gaps[k]) *
          (multipliers[k] + dualLength * step.multipliers[k]);
        if (product < 0.1 * centre) targets[k] += 0.1 * centre - product;
        else if (product > 10 * centre) targets[k] += Math.max(10 * centre - product, -10 * centre);
      }
      this.aim(spare, 10);
      const gain =
        (Math.min(1, spare.primalRoom) * Math.min(1, spare.dualRoom)) / (primalRoom * dualRoom);
      if (!(gain > 1.01)) return;
      this.step = spare;
      this.spare = step;
      if (gain < 1.1) return;
    }
  }

  /** Where the step is short though the inertia was wrong, turns it along negative curvature. */
  private leaveSaddle(): void {
    const { work, barrier, step, spare } = this;
    const { proximal } = this.correction;
    const { pairs } = barrier;
    if (
      proximal === 0 ||
      (pairs > 0 && this.heldBack(step) > (0.1 * barrier.complementarity()) / pairs)
    )
      return;
    if (!findNegativeCurvature(work, proximal, spare)) return;
    const room = barrier.roomAlong(spare.z);
    if (room === Infinity) step.z.set(spare.z);
    if (room === Infinity && provesUnbounded(work.problem, this.point, step.z, work.force)) return;
    barrier.fillForce(this.dualResiduals, work.force, step);
    const n = work.problem.matrix.columns;
    const push = 0.5 * Math.min(room, 1 + this.point.primalSize);
    for (let j = 0; j < n; j++) work.force[j] += (push * spare.z[j] * proximal) / 2;
    work.system.solve(work.force, this.point.rowResidual, this.accuracy, step);
    barrier.complete(step);
  }
}
