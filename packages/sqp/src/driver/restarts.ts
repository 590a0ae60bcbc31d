import { outranks } from '../methods/incumbent.js';
import { amended, type Settings } from '../options.js';
import { displaced } from '../problem/perturbation.js';
import { Sizes } from '../problem/sizes.js';
import { seededRandom } from '../random.js';
import { feasibilityAt } from '../verify/feasibility.js';
import { tolerancesAt } from '../verify/tolerances.js';
import type { Attempt, Plan } from './attempt.js';
import { firstTurn, nextTurn, type Turn } from './choice.js';

/** How far each restart in turn moves, relative to the variables' sizes. */
const RADII = [0.1, 1, 3];

/** An optimum that the verifier could not settle is to be found again, from the point that it gave. */
export function planConfirmation({ context, ending, next }: Attempt): Plan | undefined {
  if (ending.status !== 'optimal' || !next) return undefined;
  const turn = firstTurn(context.structure, context.settings, true);
  return { setting: context, origin: { x: next }, turn };
}

/**
 * Where and how to try again, if at all. The other method comes first. After that, a failure may be
 * the fault of a symmetric or degenerate start, which a random move cures. `count` is from 0.
 */
export function planRestart(
  kept: Attempt,
  settings: Settings,
  turn: Turn,
  count: number,
): Plan | undefined {
  const { context, proposal, ending, shown } = kept;
  const { structure, oracle, run } = context;
  const { status, cause } = ending;
  const isFinal = status === 'optimal' || status === 'unbounded' || status === 'wrong-derivatives';
  const isLinear = structure.nonlinearVariables.length === 0;
  const tries = turn.budget < Infinity ? count - 1 : count;
  if (isFinal || isLinear || !proposal || Math.max(0, tries) >= settings.restartLimit)
    return undefined;
  const cold = run.crashHints ? { ...run, crashHints: undefined } : run;
  if (tries < 0) {
    // SQP can make use of what the interior method has gained, but not the other way round.
    const x = turn.method === 'interior' ? shown.point.x : structure.source.start;
    const setting = { structure, settings, run: cold, oracle, sizes: new Sizes(structure, x) };
    return { setting, origin: { x }, turn: { ...nextTurn(turn), budget: turn.budget } };
  }

  // Every other try goes back to the caller's start.
  const afresh = tries % 2 === 1;
  const centre = afresh || cause === 'violation-limit' ? structure.source.start : shown.point.x;
  const { variables } = centre === shown.point.x ? context.sizes : new Sizes(structure, centre);
  const random = seededRandom(97_760_055 * ((tries % 20) + 1));
  const x = displaced(centre, structure, RADII[tries % RADII.length], 0.5, random, variables);
  // Long steps may be what led into the trap.
  const cautious = amended(settings, { stepLimit: settings.stepLimit / 20 });
  const sizes = new Sizes(structure, x);
  sizes.variables.set(variables);
  return {
    setting: { structure, settings: cautious, run: cold, oracle, sizes },
    origin: { x },
    turn,
  };
}

export function isHalted({ ending: { status } }: Attempt): boolean {
  return status === 'stopped' || status.endsWith('-limit');
}

export function isVerdict({ ending: { status } }: Attempt): boolean {
  return status === 'optimal' || status === 'infeasible' || status === 'unbounded';
}

/**
 * The attempt to keep: the one whose point is clearly better, and otherwise the one that reached a
 * verdict. So a poor optimum never displaces a better point, nor a stall an equal optimum.
 */
export function better(old: Attempt, fresh: Attempt): Attempt {
  if (!fresh.proposal) return old;
  // Less violation at the cost of linear rows, which can be met, would only blame the wrong rows.
  if (isVerdict(old) && fresh.ending.status === 'infeasible' && !fresh.context.keepsLinearRows)
    return old;
  if (isClearlyBetter(fresh, old)) return fresh;
  // A wild path loosens the tolerances, so two optima are compared by those of the first.
  const gain = old.shown.point.objective - fresh.shown.point.objective;
  const areOptima = old.ending.status === 'optimal' && fresh.ending.status === 'optimal';
  if (areOptima) return gain > (old.ending.negligible ?? 0) ? fresh : old;
  if (isClearlyBetter(old, fresh)) return old;
  return isVerdict(fresh) && !isVerdict(old) ? fresh : old;
}

/** By feasibility, by half the violation, or by more of the objective than the tolerance. */
export function isClearlyBetter(one: Attempt, other: Attempt): boolean {
  const [a, b] = [one, other].map(({ context, ending, shown: { point, multipliers } }) => ({
    feasibility:
      ending.status === 'optimal' || ending.status === 'unbounded'
        ? 0
        : feasibilityAt(context, point),
    objective: point.objective,
    margin: tolerancesAt(context, point, multipliers).coarse,
  }));
  const tolerance = one.context.settings.feasibilityTolerance;
  const feasibility = a.feasibility <= tolerance ? a.feasibility : 2 * a.feasibility;
  return outranks(
    { feasibility, objective: a.objective + Math.max(a.margin, b.margin) },
    b,
    tolerance,
  );
}
