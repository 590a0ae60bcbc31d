import { ActiveSetSolver } from '../active/solver.js';
import { DensePrimalSolver } from '../dense/dense-primal.js';
import { type DenseCase, pose } from '../kkt/testing/cases.js';
import { type MethodSettings, methodOptions } from '../method-options.js';
import type { Monitor } from '../monitor.js';
import { defaultsOf } from '../option-table.js';
import type { Controls } from '../slack-problem.js';

const CONTROLS: Controls = {
  warm: false,
  curvature: 'follow',
  deadline: Infinity,
  feasibilityTolerance: 1e-9,
  firstShift: 1e-3,
  iterationLimit: 5000,
  newSuperbasicsLimit: Infinity,
  optimalityTolerance: 1e-8,
  softIterationLimit: Infinity,
};

/** The case with an active-set solver. */
export function poseActive(
  dense: DenseCase,
  settings: Partial<MethodSettings> = {},
  monitor?: Monitor,
) {
  const posed = pose(dense);
  const { problem, iterate } = posed;
  const all = { ...defaultsOf(methodOptions), ...settings };
  const active = new ActiveSetSolver(problem, iterate, all, monitor);
  const solve = (controls: Partial<Controls> = {}) => active.solve({ ...CONTROLS, ...controls });
  return { ...posed, active, solve };
}

/** The case with a dense solver. */
export function poseDense(dense: DenseCase, monitor?: Monitor) {
  const posed = pose(dense);
  const solver = new DensePrimalSolver(
    posed.problem,
    posed.iterate,
    defaultsOf(methodOptions),
    monitor,
  );
  const solve = (controls: Partial<Controls> = {}) => solver.solve({ ...CONTROLS, ...controls });
  return { ...posed, solve };
}

/** A case without rows, whose variables all have the same bounds. */
export function boxCase(hessian: number[][], cost: number[], low: number, high: number): DenseCase {
  return { hessian, cost, rows: [], lower: cost.map(() => low), upper: cost.map(() => high) };
}
