import { bytes, reals } from '@superbasic/sparse-la/internal';
import { type Barrier, Direction } from './barrier.js';
import type { Accuracy } from './kkt-system.js';
import { findNegativeCurvature } from './negative-curvature.js';
import type { Point } from './point.js';
import { dot } from './vectors.js';
import type { Workspace } from './workspace.js';

const MOST_CORRECTORS = 2;
/** Centrality correctors pull products to within this factor of the centre. */
const SPREAD = 10;

/** Builds the step of an interior iteration, from several solves on one factor. */
export class InteriorStep {
  direction: Direction;
  /** The product t w that the step aims at. */
  centre = 0;
  /** For each pair: whether the predictor took its gap to zero faster than its multiplier. */
  closing = bytes(0);
  readonly accuracy: Accuracy = { dual: 0, primal: 0, relative: 1, steps: 10 };
  private spare: Direction;

  constructor(
    private readonly work: Workspace,
    private readonly barrier: Barrier,
    private readonly point: Point,
    private readonly dualResiduals: Float64Array,
  ) {
    this.direction = new Direction(work.problem);
    this.spare = new Direction(work.problem);
  }

  /** Makes room for the barrier's pairs. */
  prepare(): void {
    const { pairs } = this.barrier;
    if (this.closing.length < pairs) {
      this.closing = bytes(pairs);
      for (const direction of [this.direction, this.spare]) {
        direction.gaps = reals(pairs);
        direction.multipliers = reals(pairs);
      }
    }
    this.closing.fill(0);
  }

  /** Finds the step that aims at zero products, and from its progress the centre. */
  predict(proximal: number): void {
    const { barrier, direction, closing } = this;
    const { pairs, gaps, multipliers, targets } = barrier;
    for (let k = 0; k < pairs; k++) targets[k] = -gaps[k] * multipliers[k];
    this.aim(direction);
    const primalLength = Math.min(1, direction.primalRoom);
    const dualLength = Math.min(1, direction.dualRoom);
    let predicted = 0;
    for (let k = 0; k < pairs; k++) {
      predicted += this.productAfter(k, primalLength, dualLength);
      closing[k] = direction.gaps[k] < -0.5 * gaps[k] ? 1 : 0;
    }
    const present = barrier.complementarity();
    // A step with a proximal term stops short of stationarity. The products must not run ahead.
    const total = Math.max(present * (predicted / present) ** 3, this.heldBack(proximal));
    this.centre = Math.min(total, present) / pairs;
  }

  /**
   * Aims at the centre. The predictor's second-order term counts for less if that step was very
   * short, and for nothing unless the model is convex, since it can turn the step uphill.
   */
  correct(isConvex: boolean): void {
    const { direction, centre } = this;
    const { pairs, targets } = this.barrier;
    if (pairs === 0) return;
    const weight = Math.min(Number(isConvex), 10 * direction.primalRoom, 10 * direction.dualRoom);
    for (let k = 0; k < pairs; k++) {
      targets[k] += centre - weight * direction.gaps[k] * direction.multipliers[k];
    }
    this.aim(direction);
  }

  /** Lengthens the step by pulling in the products that a longer one would leave far off centre. */
  recentre(): void {
    const { pairs, targets } = this.barrier;
    const least = this.centre / SPREAD;
    const most = this.centre * SPREAD;
    for (let round = 0; round < MOST_CORRECTORS; round++) {
      const { direction, spare } = this;
      const primalRoom = Math.min(1, direction.primalRoom);
      const dualRoom = Math.min(1, direction.dualRoom);
      if (Math.min(primalRoom, dualRoom) > 0.9) return;
      const primalLength = Math.min(1, 1.5 * primalRoom + 0.1);
      const dualLength = Math.min(1, 1.5 * dualRoom + 0.1);
      for (let k = 0; k < pairs; k++) {
        const product = this.productAfter(k, primalLength, dualLength);
        if (product < least) targets[k] += least - product;
        else if (product > most) targets[k] += Math.max(most - product, -most);
      }
      this.aim(spare);
      const gain =
        (Math.min(1, spare.primalRoom) * Math.min(1, spare.dualRoom)) / (primalRoom * dualRoom);
      if (!(gain > 1.01)) return;
      this.direction = spare;
      this.spare = direction;
      if (gain < 1.1) return;
    }
  }

  /**
   * Where the step is short although the inertia was wrong, pushes it along negative curvature.
   * Returns that direction if no bound lies ahead in it.
   */
  leaveSaddle(proximal: number): Float64Array | undefined {
    const { work, barrier, direction, spare } = this;
    const isMoving = barrier.pairs * this.heldBack(proximal) > 0.1 * barrier.complementarity();
    if (isMoving || !findNegativeCurvature(work, proximal, spare)) return undefined;
    const room = barrier.roomAlong(spare.z);
    const push = (proximal * Math.min(room, 1 + this.point.primalSize)) / 4;
    barrier.fillForce(this.dualResiduals, work.force, direction);
    for (let j = 0; j < work.problem.matrix.columns; j++) work.force[j] += push * spare.z[j];
    this.solve(direction);
    return room === Infinity ? spare.z : undefined;
  }

  /** Solves for the step that meets the barrier's targets. */
  private aim(direction: Direction): void {
    this.barrier.fillForce(this.dualResiduals, this.work.force, direction);
    this.solve(direction);
  }

  private solve(direction: Direction): void {
    const { system, force } = this.work;
    system.solve(force, this.point.rowResidual, this.accuracy, direction);
    this.barrier.complete(direction);
  }

  private productAfter(k: number, primalLength: number, dualLength: number): number {
    const { barrier, direction } = this;
    const gap = barrier.gaps[k] + primalLength * direction.gaps[k];
    return gap * (barrier.multipliers[k] + dualLength * direction.multipliers[k]);
  }

  /** The decrease that the proximal term keeps the step from making. */
  private heldBack(proximal: number): number {
    const { z } = this.direction;
    return proximal && proximal * dot(z, z, this.work.problem.matrix.columns);
  }
}
