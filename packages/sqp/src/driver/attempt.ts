import { State } from '@superbasic/qp';
import { bytes, reals } from '@superbasic/sparse-la/internal';
import { interior } from '../methods/interior/interior.js';
import type { Programs, Proposal, Start } from '../methods/method.js';
import { proposalOf } from '../methods/prelude.js';
import { sqp } from '../methods/sqp/sqp.js';
import { amended, type Settings } from '../options.js';
import { type Context, contextFor, type Setting, withSettings } from '../problem/context.js';
import { statusOf } from '../problem/oracle.js';
import { Point, type PrimalDual } from '../problem/point.js';
import type { Steps } from '../requests.js';
import type { Status } from '../result.js';
import { verifyAtStart } from '../verify/derivatives.js';
import type { Verdict } from '../verify/verdict.js';
import { verify } from '../verify/verifier.js';
import type { Turn } from './choice.js';
import { findFirstPoint, findInteriorPoint, isDefined } from './first-point.js';
import { LinearPhase, placeAt } from './linear-phase.js';
import { scaleAt, scaleBeforeEvaluating } from './scales.js';

const TIGHTENING = 1e4;
/** These are about the last point. Any other ending shows the best one. */
const ABOUT_LAST: readonly Status[] = [
  'optimal',
  'inaccurate',
  'stationary',
  'infeasible',
  'unbounded',
];

/** Where an attempt begins, in the caller's units. A warm start is one. */
export interface Origin {
  readonly x: ArrayLike<number>;
  readonly multipliers?: ArrayLike<number>;
  readonly states?: ArrayLike<number>;
  readonly curvature?: ArrayLike<number>;
  /** A tolerance that the method met last time, though that was not enough. */
  readonly tighten?: 'feasibilityTolerance' | 'optimalityTolerance';
}

/** How an attempt is to begin. */
export interface Plan {
  readonly setting: Setting;
  readonly origin: Origin;
  readonly turn: Turn;
}

/** One run of a method, and the verdict on it. */
export interface Attempt extends Verdict {
  readonly context: Context;
  readonly turn: Turn;
  /** The point that it has to show, and the one that a warm start would go on from. */
  readonly shown: PrimalDual;
  readonly last: PrimalDual;
  /** Absent if there was no point to start the method from. */
  readonly proposal: Proposal | undefined;
}

/** Only the `first` attempt checks the derivatives, or takes the problem for a plain LP or QP. */
export function* attempt(
  { setting, origin, turn }: Plan,
  programs: Programs | undefined,
  first: boolean,
): Steps<Attempt> {
  const context = contextFor(setting, programs?.activeSet);
  const { structure, settings, run } = context;
  const point = new Point(structure, context.scaling);
  placeAt(context, point, origin.x);
  const phase = new LinearPhase(context, point, firstStates(context, point, origin));
  phase.warm = origin.states !== undefined;

  let proposal: Proposal | undefined;
  let verdict: Verdict;
  try {
    const hasTurn = settings.iterationLimit > 0 || structure.nonlinearVariables.length === 0;
    const isProgram =
      programs && first && structure.isQuadratic && hasTurn && (yield* isDefined(context, point));
    if (!isProgram) scaleBeforeEvaluating(context, point, first);
    const isInterior =
      !isProgram && turn.method === 'interior' && (yield* findInteriorPoint(context, point, phase));
    let ending =
      isProgram || isInterior ? undefined : yield* findFirstPoint(context, point, phase, programs);
    const prelude = first && run.prelude?.stop ? run.prelude : undefined;
    if (!ending && !isProgram && !prelude) yield* scaleAt(context, point, first);
    if (!ending && first && !prelude) ending = yield* verifyAtStart(context, point);
    if (ending) {
      verdict = { ending };
    } else {
      const start = startOf(context, point, phase, origin, turn);
      const method = isProgram ? programs.solve : isInterior ? interior : sqp;
      proposal = prelude
        ? proposalOf(context, start, prelude)
        : yield* method(origin.tighten ? stricter(context, origin.tighten) : context, start);
      verdict = yield* verify(context, proposal);
    }
    if (verdict.ending.cause === 'linear-rows') {
      proposal = undefined;
      placeAt(context, point, origin.x);
      scaleBeforeEvaluating(context, point, first);
      phase.minimiseViolation();
    }
  } catch (halt) {
    verdict = { ending: { status: statusOf(halt) } };
  }

  const { ending, next } = verdict;
  const last = proposal ?? {
    point,
    multipliers: reals(structure.m),
    states: phase.states,
  };
  const showsLast = !proposal || proposal.best.point === last.point || run.returnsLast;
  const shown = showsLast || ABOUT_LAST.includes(ending.status) ? last : (proposal?.best ?? last);
  return { context, turn, ending, next, shown, last, proposal };
}

function stricter(context: Context, tolerance: keyof Settings & `${string}Tolerance`): Context {
  const { settings } = context;
  return withSettings(
    context,
    amended(settings, { [tolerance]: settings[tolerance] / TIGHTENING }),
  );
}

function firstStates({ structure }: Context, { x }: Point, origin: Origin): Uint8Array {
  const { n, m, lower, upper } = structure;
  if (origin.states) return Uint8Array.from(origin.states);
  const states = bytes(n + m).fill(State.basic);
  for (let j = 0; j < n; j++) {
    states[j] =
      x[j] === lower[j] ? State.atLower : x[j] === upper[j] ? State.atUpper : State.superbasic;
  }
  return states;
}

function startOf(
  context: Context,
  point: Point,
  phase: LinearPhase,
  origin: Origin,
  turn: Turn,
): Start {
  const { n, sign } = context.structure;
  const { factors } = context.scaling;
  return {
    point,
    multipliers:
      origin.multipliers &&
      Float64Array.from(origin.multipliers, (value, i) => (sign * value) / factors[n + i]),
    // The caller's states say which bounds the objective presses on, which a projection forgets.
    states: origin.states ? Uint8Array.from(origin.states) : phase.states,
    warm: phase.warm,
    curvature: origin.curvature,
    budget: context.oracle.minorIterations + turn.budget,
  };
}
