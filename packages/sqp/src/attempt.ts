import { State } from '@superbasic/qp';
import type { Context } from './context.js';
import { verifyAtStart } from './derivatives/verify.js';
import { Descent } from './descent.js';
import type { Convergence } from './ending/convergence.js';
import type { Ending } from './ending/ending.js';
import type { Standing } from './ending/report.js';
import { Halt } from './functions/oracle.js';
import { Point } from './functions/point.js';
import type { Steps } from './requests.js';
import type { Status } from './result.js';
import { findFirstPoint } from './start/first-point.js';
import { LinearPhase, placeAt } from './start/linear-phase.js';

const VERDICTS: readonly Status[] = ['optimal', 'inaccurate', 'infeasible', 'unbounded'];

/** One try at the problem, from a start to an ending. */
export interface Attempt {
  readonly ending: Ending;
  /** Where it stood last, and the point that it has to show. */
  readonly last: Standing;
  readonly best: Standing;
  /** Absent if it found no point to descend from. */
  readonly descent: Descent | undefined;
}

/** Only the `first` attempt scales the problem, checks derivatives and uses a warm start. */
export function* attempt(
  context: Context,
  convergence: Convergence,
  start: ArrayLike<number>,
  first: boolean,
): Steps<Attempt> {
  const { structure, scaling, run } = context;
  const { m } = structure;
  const point = new Point(structure, scaling);
  placeAt(context, point, start);
  if (first && structure.nonlinearRows.length < m) scaling.fitTo(point, 'linear');
  const phase = new LinearPhase(context, point, firstStates(context, point, first));
  phase.warm = first && run.warmStart !== undefined;

  let descent: Descent | undefined;
  let ending: Ending | undefined;
  try {
    ending = yield* findFirstPoint(context, point, phase);
    if (!ending && first) ending = yield* lookOver(context, point);
    if (!ending) {
      descent = new Descent(context, convergence, point);
      descent.subproblem.qp.iterate.states.set(phase.states);
      descent.subproblem.qp.controls.warm = phase.warm;
      if (first) takeMultipliers(context, descent);
      ending = yield* descent.run();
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

  descent?.subproblem.qp.completeBasis();
  const last = descent?.standing() ?? {
    point,
    multipliers: new Float64Array(m),
    states: phase.states,
  };
  // A verdict is about the last point. Any other ending shows the best one.
  const isVerdict = VERDICTS.includes(ending.status) || run.returnsLast;
  const { point: shown, multipliers } = descent && !isVerdict ? descent.incumbent : last;
  const best = shown === last.point ? last : { point: shown, multipliers, states: last.states };
  return { ending, last, best, descent };
}

/** Scales the problem and checks its derivatives, now that both can be done. */
function* lookOver(context: Context, point: Point): Steps<Ending | undefined> {
  const { structure, scaling, settings, run } = context;
  if (structure.nonlinearRows.length > 0 || settings.scaling === 'all')
    scaling.fitTo(point, 'nonlinear');
  if (settings.scaling !== 'none') {
    const { factors } = scaling;
    run.observer?.scaled?.(
      factors.slice(0, structure.n).map((factor) => 1 / factor),
      factors.slice(structure.n),
    );
  }
  return yield* verifyAtStart(context, point);
}

function firstStates({ structure, run }: Context, { x }: Point, first: boolean): Uint8Array {
  const { n, m, lower, upper } = structure;
  const states = new Uint8Array(n + m).fill(State.basic);
  for (let j = 0; j < n; j++) {
    states[j] =
      x[j] === lower[j] ? State.atLower : x[j] === upper[j] ? State.atUpper : State.superbasic;
  }
  if (first && run.warmStart) states.set(run.warmStart.states);
  return states;
}

function takeMultipliers({ structure, scaling, run }: Context, descent: Descent): void {
  const given = run.warmStart?.multipliers ?? structure.source.startMultipliers;
  for (let i = 0; given && i < structure.m; i++) {
    descent.merit.multipliers[i] = (structure.sign * given[i]) / scaling.factors[structure.n + i];
    descent.subproblem.qp.iterate.reducedCosts[structure.n + i] = descent.merit.multipliers[i];
    descent.merit.hasMultipliers ||= given[i] !== 0;
  }
}
