import {
  ActiveSetSolver,
  attemptAll,
  type Finding,
  type Monitor,
  type QpSettings,
  ScaledProblem,
  type StandardForm,
  wholeSymmetric,
} from '@superbasic/qp/internal';
import type { CscMatrix } from '@superbasic/sparse-la';
import { reals, withValues } from '@superbasic/sparse-la/internal';
import { amended } from '../options.js';
import type { Context } from '../problem/context.js';
import { statusOf } from '../problem/oracle.js';
import { Point, type PrimalDual } from '../problem/point.js';
import type { Steps } from '../requests.js';
import { clamp } from '../vectors.js';
import { rowTermsAt } from '../verify/feasibility.js';
import { FirstOrder } from '../verify/first-order.js';
import type { Stop } from '../verify/verdict.js';
import { announce, atRest } from './log.js';
import type { Programs, Proposal, Start } from './method.js';
import { monitorFor } from './monitor.js';

/** The tolerances of `qp` are relative, and are set this much tighter than the absolute ones here. */
const MARGIN = 0.1;

export const programs: Programs = {
  activeSet: ActiveSetSolver,
  solve: quadratic,
  meetRows: (context, start, end) =>
    solveProgram(context, start, reals(end.length), undefined, end),
};

/** A linear or quadratic program goes whole to `qp`, whose own checks stand behind its answer. */
function* quadratic(context: Context, start: Start): Steps<Proposal> {
  const { structure, scaling, secondDerivatives, evaluator, oracle } = context;
  const { point, states } = start;
  let iterate: PrimalDual = { point, multipliers: reals(structure.m), states };
  let stop: Stop;
  try {
    if (secondDerivatives) {
      yield* report(context, iterate, 0);
      yield* secondDerivatives.evaluate(point, iterate.multipliers);
    }
    const hessian = secondDerivatives && wholeSymmetric(secondDerivatives.parts.sparse, 1);
    const end = new Point(structure, scaling);
    const finding = solveProgram(context, start, point.gradient, hessian, end.values);
    stop = { kind: 'checked', finding };
    const isWanted = !secondDerivatives || finding.status !== 'infeasible';
    if (
      isWanted &&
      (yield* evaluator.evaluate(end, true)) &&
      (yield* evaluator.differentiate(end))
    ) {
      iterate = { point: end, multipliers: finding.point.multipliers, states: finding.states };
      if (secondDerivatives && finding.point.x.some((move) => move !== 0)) oracle.iterations++;
      yield* report(context, iterate, 1);
    } else if (isWanted) {
      stop = { kind: 'failed', failure: { status: 'stalled', cause: 'subproblem' } };
    }
  } catch (halt) {
    stop = { kind: 'failed', failure: { status: statusOf(halt) } };
  }
  const record = atRest(iterate.point.objective);
  const { point: last, multipliers, states: held } = iterate;
  return {
    point: last,
    multipliers,
    states: held,
    stop,
    best: iterate,
    curvature: undefined,
    record,
  };
}

function* report(context: Context, iterate: PrimalDual, step: number): Steps<void> {
  if (context.run.unattended) return;
  const error = new FirstOrder(context).measure(iterate.point, iterate.multipliers);
  const superbasics = iterate.states.reduce((count, state) => count + Number(state === 2), 0);
  yield* announce(context, iterate, error, {
    ...atRest(iterate.point.objective, superbasics),
    step,
  });
}

/**
 * Minimises cost'p + p'H p / 2 under the bounds and the linear rows, and writes the scaled variables
 * into `end`. With a Hessian, p is the step from the start, so an offset in x costs no digits.
 */
function solveProgram(
  context: Context,
  { point, states, multipliers, warm }: Start,
  cost: Float64Array,
  hessian: CscMatrix | undefined,
  end: Float64Array,
): Finding {
  const { structure, scaling, settings, oracle, run } = context;
  const { n, m, linear, isNonlinearRow } = structure;
  const origin = hessian ? point.values : reals(n + m);
  const isFree = (j: number) => j >= n && isNonlinearRow[j - n];
  const terms = rowTermsAt(context, point);
  // A row that misses its bound by rounding alone is on it, which `qp` could not tell from the step.
  const roomTo = (bound: number, j: number) => {
    const room = bound - origin[j];
    return hessian && j >= n && Math.abs(room) <= 4 * Number.EPSILON * terms[j - n] ? 0 : room;
  };
  const form: StandardForm = {
    matrix: withValues(linear, point.jacobian),
    cost,
    constant: 0,
    hessian,
    lower: reals(n + m),
    upper: reals(n + m),
    sense: 1,
    describe: String,
  };
  for (let j = 0; j < n + m; j++) {
    form.lower[j] = isFree(j) ? -Infinity : roomTo(scaling.lower[j], j);
    form.upper[j] = isFree(j) ? Infinity : roomTo(scaling.upper[j], j);
  }
  const keepsBasis = run.keepsBasis === true;
  const qpSettings: QpSettings = amended(settings, {
    feasibilityTolerance: MARGIN * settings.minorFeasibilityTolerance,
    optimalityTolerance:
      MARGIN * Math.min(settings.optimalityTolerance, settings.minorOptimalityTolerance),
    iterationLimit: settings.minorIterationLimit - oracle.minorIterations,
    scaling: settings.scaling === 'none' ? 'none' : 'auto',
    factorizationFrequency: hessian || keepsBasis ? settings.factorizationFrequency : Infinity,
  });
  const scaled = new ScaledProblem(form, qpSettings);
  const { units, iterate } = scaled;
  scaled.analyses = structure.analyses;
  if (warm) {
    const x = Array.from(cost, (_, j) => point.values[j] - origin[j]);
    const duals = Array.from(multipliers ?? reals(m));
    scaled.load({ version: 1, x, multipliers: duals, states: Array.from(states) }, 1);
  } else if (keepsBasis) {
    for (let j = 0; j < n; j++) iterate.x[j] = (point.values[j] - origin[j]) / units[j];
  }
  if (settings.scaling !== 'none' && structure.isQuadratic)
    run.observer?.scaled?.(
      units.slice(0, n),
      units.slice(n).map((unit) => 1 / unit),
    );

  const monitor = monitorFor(context, () => [
    { point, multipliers: scaled.multipliers(), states: iterate.states },
    iterate.x.map((value, j) => value * units[j] + origin[j] - point.values[j]),
  ]);
  const before = oracle.minorIterations;
  const qpRun = {
    iterations: 0,
    deadline: oracle.deadline,
    signal: run.signal,
    warm,
    keepsBasis,
    crashHints: run.crashHints,
    onSolved(method: unknown) {
      oracle.minorIterations = before + qpRun.iterations;
      if (method instanceof ActiveSetSolver) oracle.degenerateSteps += method.degenerateSteps;
    },
  };
  const finding = attemptAll(
    form,
    scaled,
    qpSettings,
    inUnits(monitor, scaled.objectiveUnit),
    qpRun,
  );
  finding.point.x.forEach((move, j) => {
    const lower = scaling.lower[j];
    const upper = scaling.upper[j];
    end[j] =
      move <= form.lower[j]
        ? lower
        : move >= form.upper[j]
          ? upper
          : clamp(origin[j] + move, lower, upper);
  });
  return finding;
}

/** `qp` works on an objective of size 1. */
function inUnits(monitor: Monitor | undefined, unit: number): Monitor | undefined {
  return (
    monitor && {
      ...monitor,
      iteration: (record) => monitor.iteration?.({ ...record, objective: unit * record.objective }),
    }
  );
}
