import type { Monitor } from '../monitor.js';
import type {
  Controls,
  Ending,
  Iterate,
  Outcome,
  SlackProblem,
  SlackSolver,
} from '../slack-problem.js';
import { closeGap } from './close-gap.js';
import { Convergence } from './convergence.js';
import { Face, isHeld } from './face.js';
import { InteriorPoint } from './interior-point.js';
import { Point } from './point.js';
import { searchFaces } from './primal-dual-active-set.js';
import { largest } from './vectors.js';
import { Workspace } from './workspace.js';

/** The setbacks allowed to the active-set method, from given states and from none. */
const WARM_PATIENCE = 3;
const COLD_PATIENCE = 2;
/** The relative gap at which an exact solution is first sought on the face in view. */
const FIRST_POLISH = 1e-4;
/** Without curvature a wrong face has no minimum, so it gives no hint of the right one. */
const FIRST_LINEAR_POLISH = 1e-7;
/** How much further the gap must fall after a failure there. */
const POLISH_INTERVAL = 1e-3;
/** The relative gap at which the interior point itself may be the answer. */
const CONVERGED = 1e-9;
/** How far such an answer may be moved to meet a bound, beside its size. */
const SNAP = 1e-6;

/**
 * Changes many bounds at once, on a sparse factor of the KKT matrix. It tries the primal-dual
 * active-set method first. If that does not settle, an interior-point method finds the face of the
 * solution and hands it back. A Hessian must have its `parts`.
 *
 * The answer has no basis: every variable off its bounds is superbasic, until `markBasis`.
 */
export class KktSolver implements SlackSolver {
  private readonly work: Workspace;
  private readonly face: Face;
  /** The caller's start, and later the interior iterate. */
  private readonly point: Point;
  /** The answer was not solved for on its face, whose inertia has therefore not been tested. */
  private settled = false;
  private interior: InteriorPoint | undefined = undefined;

  constructor(
    private readonly problem: SlackProblem,
    private readonly iterate: Iterate,
    monitor?: Monitor,
    deadline = Infinity,
  ) {
    this.work = new Workspace(problem, monitor);
    this.work.system.factor.begin(deadline);
    this.face = new Face(problem);
    this.point = new Point(problem);
  }

  /** The degrees of freedom at the last answer: the variables off their bounds, less the rows. */
  get superbasics(): number {
    let loose = 0;
    for (const place of this.face.places) if (!isHeld(place)) loose++;
    return Math.max(0, loose - this.problem.matrix.rows);
  }

  get factorNonzeros(): number {
    return this.work.system.factor.ldl.storedEntries;
  }

  /** The work in one factorisation, from the analysis of the pattern. */
  get predictedFlops(): number {
    return this.work.system.factor.whole.predictedFlops;
  }

  get predictedEntries(): number {
    return this.work.system.factor.whole.predictedEntries;
  }

  /** Counted over the life of the solver, those abandoned for their inertia included. */
  get factorizations(): number {
    return this.work.system.factor.count;
  }

  solve(controls: Controls): Outcome {
    this.begin(controls);
    const patience = controls.warm ? WARM_PATIENCE : COLD_PATIENCE;
    const ending = this.isGuessWorthTrying()
      ? searchFaces(this.work, this.face, this.point, patience)
      : undefined;
    return this.storeAnswer(ending ?? this.solveFromInside());
  }

  /**
   * Whether the last optimum is a local minimum even if H is indefinite. The proof rests on the
   * inertia of its face, so that is counted once more, with pivots that allow little growth.
   */
  provesMinimum(): boolean {
    const { system, controls } = this.work;
    if (this.settled || !this.face.isStrictlyHeld(controls)) return false;
    system.factor.raiseThreshold(Infinity);
    return system.factorize(0) && system.factor.ldl.inertia.negative === this.problem.matrix.rows;
  }

  /**
   * Whether a warm start is an optimum as it stands, which is then the answer. A step from a
   * degenerate one could lose it, since its face does not decide the point or the multipliers.
   */
  accepts(controls: Controls): boolean {
    this.begin(controls);
    if (!this.settlesOnFace(Infinity)) return false;
    this.face.store(this.iterate);
    return true;
  }

  /** Solves from the states alone, and leaves the iterate as it is unless that ends at an optimum. */
  polish(controls: Controls): Outcome {
    this.begin({ ...controls, warm: true });
    const ending = searchFaces(this.work, this.face, this.point, 1) ?? 'numerical-failure';
    if (ending === 'optimal') return this.storeAnswer(ending);
    const { iterations } = this.work;
    return { ending: ending === 'infeasible' ? 'numerical-failure' : ending, iterations };
  }

  /**
   * Follows the path until the face of an LP's optimum is in view, and leaves the rest to a
   * crossover. Such a face is often degenerate, and its factor then costs many times the planned one.
   */
  approach(controls: Controls): Outcome {
    this.begin(controls);
    const interior = new InteriorPoint(this.work, this.point);
    const ending = closeGap(this.work, interior, this.point);
    interior.identify(this.face, Infinity);
    this.face.project(this.point);
    return this.storeAnswer(ending);
  }

  private begin(controls: Controls): void {
    const { work, face, point } = this;
    work.begin(controls);
    this.settled = false;
    this.loadStart();
    face.guess(this.iterate, point, controls.warm);
  }

  /** A linear objective has no minimum on a face with room to move, as a cold guess most often has. */
  private isGuessWorthTrying(): boolean {
    const { hessian, shift, cost } = this.problem;
    const isLinear = !hessian && shift === 0 && largest(cost) > 0;
    return this.work.controls.warm || !isLinear || this.superbasics === 0;
  }

  private loadStart(): void {
    const { point, iterate } = this;
    const n = this.problem.matrix.columns;
    point.z.set(iterate.x);
    point.z.fill(0, n);
    if (this.work.controls.warm) point.y.set(iterate.reducedCosts.subarray(n));
    else point.y.fill(0);
    point.evaluate();
    point.z.set(point.rowResidual, n);
    point.primalSize = largest(point.z);
  }

  private solveFromInside(): Ending {
    const { work } = this;
    this.interior ??= new InteriorPoint(work, this.point);
    let earlier = work.controls.warm ? this.iterate : undefined;
    for (;;) {
      work.certificate = undefined;
      const ending = this.followPath(this.interior, earlier);
      if (ending === 'optimal') return ending;
      const foundRay = ending !== 'infeasible' && work.certificate !== undefined;
      const mayBeMisled = ending === 'numerical-failure' && earlier !== undefined;
      if (!((foundRay && work.raiseShift()) || mayBeMisled)) {
        this.interior.identify(this.face, work.controls.feasibilityTolerance);
        return ending;
      }
      earlier = undefined;
      this.loadStart();
    }
  }

  private followPath(interior: InteriorPoint, earlier: Iterate | undefined): Ending {
    const { work, face, point } = this;
    if (!interior.start(earlier)) return 'numerical-failure';
    const convergence = new Convergence(interior, point);
    let nextPolish = this.problem.hessian ? FIRST_POLISH : FIRST_LINEAR_POLISH;
    while (!convergence.hasStalled) {
      let ending = work.limitReached() ?? interior.iterate();
      convergence.update();
      if (!ending && convergence.error < nextPolish) {
        nextPolish = POLISH_INTERVAL * convergence.error;
        interior.identify(face, Infinity);
        ending = searchFaces(work, face, point, 1);
      }
      if (ending) return ending;
      if (convergence.error <= CONVERGED && this.settles(interior, SNAP)) return 'optimal';
    }
    return this.settles(interior, Infinity) ? 'optimal' : 'numerical-failure';
  }

  /** Whether the interior point is optimal once the bounds that it all but touches are met. */
  private settles(interior: InteriorPoint, relative: number): boolean {
    interior.identify(this.face, 0.1 * this.point.primalTolerance(this.work.controls, relative));
    return this.settlesOnFace(relative);
  }

  private settlesOnFace(relative: number): boolean {
    const { face, point } = this;
    const { controls } = this.work;
    face.project(point);
    face.measure();
    this.settled = face.isSolved(controls) && face.review(controls, relative, false) === 0;
    return this.settled;
  }

  private storeAnswer(found: Ending): Outcome {
    const { work, face, iterate } = this;
    // A factorisation that the deadline has cut short looks like one that failed.
    const ending = found === 'numerical-failure' && work.isOutOfTime ? 'time-limit' : found;
    const { iterations, certificate } = work;
    const farkas = ending === 'infeasible' ? certificate?.slice() : undefined;
    if (ending !== 'optimal') face.project(this.point);
    face.store(iterate);
    if (farkas) {
      const size = largest(farkas);
      iterate.reducedCosts.set(
        farkas.map((entry) => entry / size),
        this.problem.matrix.columns,
      );
    }
    if (ending === 'unbounded') return { ending, iterations, ray: certificate?.slice() };
    return { ending, iterations };
  }
}
