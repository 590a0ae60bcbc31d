import { type Options, type Result, State } from '@superbasic/sqp';
import { type CompiledProblem, Functions } from '../compile.js';
import { AFFINE, type Node } from '../graph/graph.js';
import { valuesAt } from '../graph/sweep.js';
import type { Source } from '../sensitivity/sensitivity.js';
import { blameUser, HIDDEN_NAME } from './culprits.js';
import { measure } from './measure.js';
import type { Reformulation } from './reformulation.js';
import { tighterOptions } from './tighten.js';
import {
  cutStates,
  cutWarmStart,
  extendWarmStart,
  type HiddenStates,
  type Sizes,
} from './warm-start.js';

/** The numbers and names of a model, for the user's variables and rows. */
export interface ModelData {
  readonly start: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly rowLower: readonly number[];
  readonly rowUpper: readonly number[];
  readonly maximize: boolean;
  readonly variableNames: readonly string[];
  readonly rowNames: readonly string[];
  readonly parameters: readonly number[];
}

/** What to give to the solver, and how to turn its result into one for the user's model. */
export interface Posed {
  readonly problem: CompiledProblem;
  readonly options: Options;
  readonly source: Source;
  restore(result: Result): Result;
  /** The options for a second solve, if the result needs one. */
  tighten?(result: Result, options: Options): Options | undefined;
}

const TIE = 1e-9;
const OFF_BOUND = 1e-6;

function isTie(value: number, other: number, tolerance = TIE): boolean {
  return Math.abs(value - other) <= tolerance * (1 + Math.abs(value));
}

/** Solves a reformulation in place of the user's model: it extends what goes in, and cuts what comes out. */
export class HiddenModel {
  private readonly functions: Functions;
  private readonly bodies: Node[];
  private readonly sizes: Sizes;

  constructor(
    private readonly reformulation: Reformulation,
    private readonly objective: Node,
    userRows: readonly Node[],
  ) {
    const { graph, userVariables: n, variables, rows } = reformulation;
    const bodies = [...userRows, ...rows.map(({ body }) => body)];
    this.bodies = bodies;
    graph.refreshDegrees();
    this.functions = new Functions(graph, n + variables.length, objective, bodies);
    this.sizes = {
      n,
      m: userRows.length,
      allVariables: n + variables.length,
      allRows: bodies.length,
    };
  }

  /** Nothing if a hidden sum has no value at the start, for the user's model to say why. */
  pose(data: ModelData, hessian: boolean, options: Options): Posed | undefined {
    const { sizes } = this;
    const { graph, variables, rows } = this.reformulation;
    const { onIteration, warmStart } = options;
    const extend = (x: ArrayLike<number>) =>
      this.extend((j) => Math.min(Math.max(x[j], data.lower[j]), data.upper[j]), data);
    const start = extend(data.start);
    const extended = { ...options };
    if (!start.every(Number.isFinite)) return undefined;
    // The solver refuses any other version.
    if (warmStart?.version === 1) {
      extended.warmStart = extendWarmStart(warmStart, sizes, extend, (x) => this.statesAt(x, data));
      if (!extended.warmStart.x.every(Number.isFinite)) return undefined;
    }
    if (typeof onIteration === 'function') {
      extended.onIteration = (iteration) =>
        onIteration.call(options, { ...iteration, x: iteration.x.slice(0, sizes.n) });
    }
    const all = {
      ...data,
      start: [...data.start, ...start.slice(sizes.n)],
      lower: [...data.lower, ...variables.map(({ lower }) => lower)],
      upper: [...data.upper, ...variables.map(({ upper }) => upper)],
      rowLower: [...data.rowLower, ...rows.map(() => 0)],
      rowUpper: [...data.rowUpper, ...rows.map(({ upper }) => upper)],
      variableNames: [...data.variableNames, ...variables.map(() => HIDDEN_NAME)],
      rowNames: [...data.rowNames, ...rows.map(() => HIDDEN_NAME)],
    };
    const problem = this.functions.problem(all, hessian);
    const restore = (result: Result) => this.restore(result, problem, data, options);
    return {
      problem,
      options: extended,
      source: {
        graph,
        objective: this.objective,
        rows: this.bodies,
        problem: () => this.functions.problem(all, true),
      },
      restore,
      tighten: (result, used) => tighterOptions(result, restore(result), used),
    };
  }

  /** The user's variables, and after them the values of what the hidden ones stand for. */
  private extend(variable: (j: number) => number, { parameters }: ModelData): number[] {
    const { userGraph, variables } = this.reformulation;
    const x = Array.from({ length: this.sizes.n }, (_, j) => variable(j));
    const values = valuesAt(userGraph, x, parameters);
    for (const { node } of variables) {
      // Where a kink is undefined, any value will do: the solver looks for a point where it is not.
      x.push(Number.isFinite(values[node]) || userGraph.degree[node] === AFFINE ? values[node] : 0);
    }
    return x;
  }

  /** The hidden variables and rows that are on a bound at x are held there, and the rest are basic. */
  private statesAt(x: readonly number[], { parameters }: ModelData): HiddenStates {
    const { graph, variables, rows } = this.reformulation;
    const values = valuesAt(graph, x, parameters);
    return {
      variables: variables.map(({ node, lower, upper }) => {
        if (isTie(values[node], lower)) return State.atLower;
        return isTie(values[node], upper) ? State.atUpper : State.basic;
      }),
      rows: rows.map(({ body, upper }) => {
        const [larger, smaller] = graph.operands(body);
        return upper === 0 || isTie(values[larger], values[smaller]) ? State.atLower : State.basic;
      }),
    };
  }

  /** A hidden variable has a value even where the kink that it stands for has none. */
  private lacksObjective(x: Float64Array, { parameters }: ModelData): boolean {
    return Number.isNaN(valuesAt(this.reformulation.userGraph, x, parameters)[this.objective]);
  }

  private restore(
    result: Result,
    problem: CompiledProblem,
    data: ModelData,
    options: Options,
  ): Result {
    const { sizes } = this;
    const { n, m } = sizes;
    const { userGraph, variables } = this.reformulation;
    // Hidden rows need not hold at the solver's point, so it is measured anew from the user's part.
    const x = Float64Array.from(this.extend((j) => result.x[j], data));
    const { objective, rows, misses } = measure(problem, x, m, result);
    // A row that only the slack in a hidden variable has brought to its bound is not active.
    const all = [...result.states, ...result.rowStates];
    for (let i = 0; i < m; i++) {
      if (result.rowStates[i] !== State.atLower && result.rowStates[i] !== State.atUpper) continue;
      const bound = result.rowStates[i] === State.atLower ? problem.rowLower : problem.rowUpper;
      const isOff = misses[i] === 0 && !isTie(rows[i], bound?.[i] ?? rows[i], OFF_BOUND);
      if (isOff && result.multipliers[i] === 0) all[x.length + i] = State.basic;
    }
    // A row's value leaves out its constant term, so also any that is inside a hidden sum.
    const origin = this.extend(() => 0, data);
    const { linear = { rows: [], columns: [], values: [] } } = problem;
    for (let k = 0; k < linear.rows.length; k++) {
      const [i, j] = [linear.rows[k], linear.columns[k]];
      if (i < m && j >= n && userGraph.degree[variables[j - n].node] === AFFINE)
        rows[i] -= linear.values[k] * origin[j];
    }
    const states = Uint8Array.from(cutStates(all, sizes));
    return {
      ...result,
      ...blameUser(result, misses, data.rowNames, options.minorFeasibilityTolerance),
      x: x.slice(0, n),
      objective:
        result.status === 'undefined' && this.lacksObjective(x, data) ? Number.NaN : objective,
      rows,
      multipliers: result.multipliers.slice(0, m),
      boundMultipliers: result.boundMultipliers.slice(0, n),
      states: states.slice(0, n),
      rowStates: states.slice(n),
      violation: misses.reduce((most, miss) => Math.max(most, miss), 0),
      superbasics: states.filter((state) => state === State.superbasic).length,
      warmStart: cutWarmStart(result.warmStart, sizes),
    };
  }
}
