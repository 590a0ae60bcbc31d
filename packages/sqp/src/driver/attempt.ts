import { State } from '@superbasic/qp';
import { SqpMethod } from '../methods/sqp/sqp.js';
import type { Context } from '../problem/context.js';
import { Halt } from '../problem/oracle.js';
import { Point } from '../problem/point.js';
import type { Steps } from '../requests.js';
import type { Status } from '../result.js';
import { verifyAtStart } from '../verify/derivatives.js';
import type { Ending } from '../verify/ending.js';
import { plungesAtBound } from '../verify/probe.js';
import { findFirstPoint } from './first-point.js';
import { LinearPhase, placeAt } from './linear-phase.js';
import type { PrimalDual } from './report.js';

/** These are about the last point. Any other ending shows the best one. */
const VERDICTS: readonly Status[] = ['optimal', 'inaccurate', 'infeasible', 'unbounded'];

/** One try at the problem, from a start to an ending. */
export interface Attempt {
  readonly context: Context;
  readonly ending: Ending;
  /** The point that it has to show, and the one that a warm start would go on from. */
  readonly shown: PrimalDual;
  readonly resume: PrimalDual;
  /** Absent if it found no point to descend from. */
  readonly descent: SqpMethod | undefined;
}

/** Only the `first` attempt checks the derivatives and takes the caller's multipliers. */
export function* attempt(
  context: Context,
  start: ArrayLike<number>,
  first: boolean,
): Steps<Attempt> {
  const { structure, scaling, run } = context;
  const point = new Point(structure, scaling);
  placeAt(context, point, start);
  if (structure.nonlinearRows.length < structure.m) scaling.fitTo(point, 'linear');
  const phase = new LinearPhase(context, point, firstStates(context, point));
  phase.warm = run.warmStart !== undefined;

  let descent: SqpMethod | undefined;
  let ending: Ending | undefined;
  try {
    ending = yield* findFirstPoint(context, point, phase);
    if (!ending) scaleAt(context, point);
    if (!ending && first) ending = yield* verifyAtStart(context, point);
    if (!ending) {
      descent = new SqpMethod(context, point);
      // The caller's states say which bounds the objective presses on, which a projection forgets.
      descent.subproblem.qp.iterate.states.set(run.warmStart?.states ?? phase.states);
      descent.subproblem.qp.controls.warm = phase.warm;
      if (first) takeMultipliers(context, descent);
      ending = yield* descent.run();
      if (ending.status === 'optimal' && (yield* plungesAtBound(context, descent)))
        ending = { status: 'stalled', cause: 'singular-bound' };
    }
    if (ending.cause === 'linear-rows') {
      descent = undefined;
      placeAt(context, point, start);
      phase.minimiseViolation();
    }
  } catch (halt) {
    if (!(halt instanceof Halt)) throw halt;
    ending = { status: halt.status };
  }

  if (!descent) {
    const shown = { point, multipliers: new Float64Array(structure.m), states: phase.states };
    return { context, ending, shown, resume: shown, descent };
  }
  descent.subproblem.qp.completeBasis();
  const resume = descent.iterate();
  const { point: best, multipliers } = descent.incumbent;
  const showsLast = best === resume.point || run.returnsLast || VERDICTS.includes(ending.status);
  const shown = showsLast ? resume : { point: best, multipliers, states: resume.states };
  return { context, ending, shown, resume, descent };
}

function scaleAt({ structure, scaling, settings, run }: Context, point: Point): void {
  if (structure.nonlinearRows.length > 0 || settings.scaling === 'all')
    scaling.fitTo(point, 'nonlinear');
  if (settings.scaling === 'none' || !run.observer?.scaled) return;
  const columns = scaling.factors.slice(0, structure.n).map((factor) => 1 / factor);
  run.observer.scaled(columns, scaling.factors.slice(structure.n));
}

function firstStates({ structure, run }: Context, { x }: Point): Uint8Array {
  const { n, m, lower, upper } = structure;
  if (run.warmStart) return new Uint8Array(run.warmStart.states);
  const states = new Uint8Array(n + m).fill(State.basic);
  for (let j = 0; j < n; j++) {
    states[j] =
      x[j] === lower[j] ? State.atLower : x[j] === upper[j] ? State.atUpper : State.superbasic;
  }
  return states;
}

function takeMultipliers(
  { structure, scaling, run }: Context,
  { merit, subproblem }: SqpMethod,
): void {
  const { n, m, sign, source } = structure;
  const given = run.warmStart?.multipliers ?? source.startMultipliers;
  for (let i = 0; given && i < m; i++) {
    merit.multipliers[i] = (sign * given[i]) / scaling.factors[n + i];
    merit.hasMultipliers ||= given[i] !== 0;
    subproblem.qp.iterate.reducedCosts[n + i] = merit.multipliers[i];
  }
}
