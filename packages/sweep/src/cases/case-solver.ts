import type { Model, Parameter, Solution } from '@superbasic/model';
import { InputError } from '@superbasic/sparse-la';
import type { Options, WarmStart } from '@superbasic/sqp';
import { deadlineOf, hunt, until } from '../hunt/hunt.js';
import { modelTarget } from '../hunt/target.js';
import { failure, type Outcome, outcomeOf, withWorkOf } from '../outcome.js';
import { Convexity } from './convexity.js';
import type { CaseTable, SweepOptions } from './table.js';

/** How the cases of a sweep are solved. It is the same wherever they run. */
export interface SweepPlan extends Required<Pick<SweepOptions, 'starts' | 'seed' | 'warm'>> {
  readonly names: readonly string[];
  /**
   * Warm starts pass along a chain of this many cases, and each chain begins cold. Workers get whole
   * chains, so no result depends on how the cases were shared out.
   */
  readonly chain: number;
}

const LONGEST_CHAIN = 16;

/** It leaves the parameters at the first case. */
export function planSweep(
  model: Model,
  { count, names, columns }: CaseTable,
  choices: Omit<SweepPlan, 'names' | 'chain'>,
): SweepPlan {
  const { starts, seed, warm } = choices;
  const plan = { starts, seed, warm, names, chain: 1 };
  const solver = new CaseSolver(model, plan);
  if (!solver.suitsWarmStarts(columns.map((column) => column[0]))) return plan;
  // A short table gets short chains, so that it still has work for several threads.
  return { ...plan, chain: Math.max(1, Math.min(LONGEST_CHAIN, Math.floor(Math.sqrt(count)))) };
}

/** Solves cases on one model, whose parameters it sets. */
export class CaseSolver {
  /** The column of the cases that sets each parameter. */
  private readonly columns = new Map<Parameter, number>();
  private readonly convexity: Convexity;

  constructor(
    private readonly model: Model,
    private readonly plan: SweepPlan,
  ) {
    const groups = parametersByName(model);
    plan.names.forEach((name, column) => {
      const group = groups.get(name);
      if (!group)
        throw new InputError('cases', `have "${name}", which is no parameter of the model`);
      // An entry's own column wins over that of its array.
      for (const parameter of group)
        if (parameter.name === name || !this.columns.has(parameter))
          this.columns.set(parameter, column);
    });
    this.convexity = new Convexity(model);
  }

  /** `values` holds `count` cases, the first of which begins a chain. */
  solve(values: readonly number[], count: number, options: Options): Outcome[] {
    const width = this.plan.names.length;
    const outcomes: Outcome[] = [];
    let previous: WarmStart | undefined;
    for (let k = 0; k < count; k++) {
      if (k % this.plan.chain === 0) previous = undefined;
      try {
        this.set(values.slice(k * width, (k + 1) * width));
        const [outcome, { status, warmStart }] = this.solveCase(previous, options);
        outcomes.push(outcome);
        if (status === 'optimal') previous = warmStart;
      } catch (error) {
        if (error instanceof InputError)
          outcomes.push(failure('bad-input', inModelTerms(error, this.model)));
        else outcomes.push(failure('error', String(error)));
      }
    }
    return outcomes;
  }

  suitsWarmStarts(values: readonly number[]): boolean {
    try {
      this.set(values);
      return this.mayStartWarm();
    } catch {
      // The fault is reported when that case is solved.
      return this.plan.warm === 'always';
    }
  }

  private set(values: readonly number[]): void {
    for (const [parameter, column] of this.columns) parameter.value = values[column];
  }

  private mayStartWarm(): boolean {
    const { warm, starts } = this.plan;
    return warm === 'always' || (warm === 'auto' && starts === 1 && this.convexity.holds());
  }

  private solveCase(warmStart: WarmStart | undefined, options: Options): [Outcome, Solution] {
    const { model } = this;
    const { starts, seed } = this.plan;
    if (!warmStart || !this.mayStartWarm()) {
      const cold =
        starts > 1 ? hunt(modelTarget(model), options, starts, seed) : model.solve(options);
      return [outcomeOf(cold), cold];
    }
    const deadline = deadlineOf(options);
    const warm = model.solve({ ...options, warmStart });
    const isFinal = ['optimal', 'stopped', 'time-limit'].includes(warm.status);
    if (isFinal) return [outcomeOf(warm), warm];
    // A case must not fail for its neighbour's sake.
    const cold = model.solve(until(deadline, options));
    return [withWorkOf(outcomeOf(cold), warm), cold];
  }
}

/** The solver knows a bound by its place in an array, and the user by its owner's name. */
function inModelTerms({ argument, index = -1, message }: InputError, { contents }: Model): string {
  const side = /^(row)?(lower|upper)$/i.exec(argument);
  const owner = side && (side[1] ? contents.constraints : contents.variables)[index];
  if (!owner) return message;
  const fault = message.slice(message.indexOf(' '));
  return `the ${side[2].toLowerCase()} bound of ${owner.name}${fault}`;
}

/** Each parameter under its own name, and under that of any array that holds it. */
export function parametersByName(model: Model): Map<string, Parameter[]> {
  const groups = new Map<string, Parameter[]>();
  for (const parameter of model.contents.parameters) {
    for (const name of new Set([parameter.name, parameter.name.split('[')[0]])) {
      const group = groups.get(name);
      if (group) group.push(parameter);
      else groups.set(name, [parameter]);
    }
  }
  return groups;
}
