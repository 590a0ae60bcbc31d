import type { Ending } from '../slack-problem.js';
import { type Face, isHeld } from './face.js';
import type { Point } from './point.js';
import type { Workspace } from './workspace.js';

/** A value or reduced cost contradicts its place when wrong by this much of the largest. */
const SHARP = 1e-11;
/** The same, when the alternative is to give up. */
const BLUNT = 1e-8;
/** A step is a setback unless it cuts the number misplaced to this part of the fewest yet. */
const PROGRESS = 0.8;
/** It counts twice if that number grows by this factor, or if the face has no minimum. */
const RELAPSE = 1.5;
const MOST_STEPS = 30;

/**
 * The primal-dual active-set method: minimise on a face, move every misplaced variable at once,
 * and repeat. From a good guess it ends in a step or two, but it need not converge. It gives up,
 * with no ending, after `patience` setbacks.
 */
export function searchFaces(
  work: Workspace,
  face: Face,
  anchor: Point,
  patience: number,
): Ending | undefined {
  const { controls } = work;
  const { point } = face;
  let fewest = Infinity;
  for (let steps = 0, setbacks = 0; steps < MOST_STEPS; steps++) {
    const limit = work.limitReached();
    if (limit || !minimizeOnFace(work, face, anchor)) return limit;
    if (work.endIteration(point, 1, face.dualResidual)) return 'stopped';

    const solved = face.isSolved(controls);
    if (!solved && work.refutes(work.step.y, point)) return 'infeasible';
    const misplaced = face.review(controls, SHARP, false);
    if (misplaced === 0) {
      if (solved) return 'optimal';
      // The rows hold and nothing blocks, so the objective falls along a direction of no curvature.
      const isSloping = face.dualResidual > BLUNT * point.dualSize;
      const isFeasible = face.primalResidual <= point.primalTolerance(controls);
      if (isFeasible && isSloping && work.raiseShift()) continue;
      return undefined;
    }
    if (misplaced > PROGRESS * fewest) {
      setbacks += solved && misplaced <= RELAPSE * fewest + 2 ? 1 : 2;
    }
    fewest = Math.min(fewest, misplaced);
    if (setbacks >= patience) {
      return solved && face.review(controls, BLUNT, false) === 0 ? 'optimal' : undefined;
    }
    face.review(controls, SHARP, true);
  }
  return undefined;
}

/**
 * One Newton step from the anchor. Where the face leaves the point or its multipliers undecided,
 * the regularisation keeps them near the anchor's. False if the face has negative curvature.
 */
function minimizeOnFace(work: Workspace, face: Face, anchor: Point): boolean {
  const { system, force, step, controls } = work;
  const { places, point } = face;
  for (let j = 0; j < places.length; j++) system.diagonal[j] = isHeld(places[j]) ? Infinity : 0;
  if (!work.factorizeConvex()) return false;
  face.project(anchor);
  for (let j = 0; j < places.length; j++) {
    force[j] = isHeld(places[j]) ? 0 : face.pull(j) - point.reducedCosts[j];
  }
  const accuracy = {
    dual: 0.01 * controls.optimalityTolerance,
    primal: 0.01 * controls.feasibilityTolerance,
    relative: 1e-9,
    steps: 20,
  };
  system.solve(force, point.rowResidual, accuracy, step);
  point.advance(step, 1, 1);
  point.evaluate();
  face.measure();
  return true;
}
