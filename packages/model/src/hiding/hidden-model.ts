import { type Options, type Result, State } from '@superbasic/sqp';
import { type CompiledProblem, Functions } from '../compile.js';
import { AFFINE, type Node } from '../graph/graph.js';
import { valueAt } from '../graph/value.js';
import { blameUser, HIDDEN_NAME } from './culprits.js';
import { measure } from './measure.js';
import type { Reformulation } from './reformulation.js';
import { cutStates, cutWarmStart, extendWarmStart, type Sizes } from './warm-start.js';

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
  restore(result: Result): Result;
}

/** Solves a reformulation in place of the user's model: it extends what goes in, and cuts what comes out. */
export class HiddenModel {
  private readonly functions: Functions;
  private readonly sizes: Sizes;

  constructor(
    private readonly reformulation: Reformulation,
    objective: Node,
    userRows: readonly Node[],
  ) {
    const { graph, userVariables: n, variables, rows } = reformulation;
    const bodies = [...userRows, ...rows.map(({ body }) => body)];
    this.functions = new Functions(graph, n + variables.length, objective, bodies);
    this.sizes = {
      n,
      m: userRows.length,
      allVariables: n + variables.length,
      allRows: bodies.length,
    };
  }

  /** Nothing if a hidden variable has no value at the start, for the user's model to say why. */
  pose(data: ModelData, hessian: boolean, options: Options): Posed | undefined {
    const { sizes } = this;
    const { variables, rows } = this.reformulation;
    const { onIteration, warmStart } = options;
    const extend = (x: ArrayLike<number>) =>
      this.extend((j) => Math.min(Math.max(x[j], data.lower[j]), data.upper[j]), data);
    const start = extend(data.start);
    const extended = { ...options };
    if (!start.every(Number.isFinite)) return undefined;
    // The solver refuses any other version.
    if (warmStart?.version === 1) {
      extended.warmStart = extendWarmStart(warmStart, sizes, extend);
      if (!extended.warmStart.x.every(Number.isFinite)) return undefined;
    }
    if (typeof onIteration === 'function') {
      extended.onIteration = (iteration) =>
        onIteration.call(options, { ...iteration, x: iteration.x.slice(0, sizes.n) });
    }
    const all = {
      ...data,
      start: [...data.start, ...start.slice(sizes.n)],
      lower: [...data.lower, ...variables.map(() => -Infinity)],
      upper: [...data.upper, ...variables.map(() => Infinity)],
      rowLower: [...data.rowLower, ...rows.map(({ lower }) => lower)],
      rowUpper: [...data.rowUpper, ...rows.map(({ upper }) => upper)],
      variableNames: [...data.variableNames, ...variables.map(() => HIDDEN_NAME)],
      rowNames: [...data.rowNames, ...rows.map(() => HIDDEN_NAME)],
    };
    const problem = this.functions.problem(all, hessian);
    return {
      problem,
      options: extended,
      restore: (result) => this.restore(result, problem, data, options),
    };
  }

  /** The user's variables, and after them the values of what the hidden ones stand for. */
  private extend(variable: (j: number) => number, { parameters }: ModelData): number[] {
    const { graph, variables } = this.reformulation;
    const x = Array.from({ length: this.sizes.n }, (_, j) => variable(j));
    const known = (j: number) => x[j];
    for (const node of variables) x.push(valueAt(graph, node, known, (k) => parameters[k]));
    return x;
  }

  private restore(
    result: Result,
    problem: CompiledProblem,
    data: ModelData,
    options: Options,
  ): Result {
    const { sizes } = this;
    const { n, m } = sizes;
    const { graph, variables } = this.reformulation;
    // Hidden rows need not hold at the solver's point, so it is measured anew from the user's part.
    const x = Float64Array.from(this.extend((j) => result.x[j], data));
    const { objective, rows, misses } = measure(problem, x, m, result);
    // A row's value leaves out its constant term, so also any that is inside a hidden sum.
    const origin = this.extend(() => 0, data);
    const { linear = { rows: [], columns: [], values: [] } } = problem;
    for (let k = 0; k < linear.rows.length; k++) {
      const [i, j] = [linear.rows[k], linear.columns[k]];
      if (i < m && j >= n && graph.degree[variables[j - n]] === AFFINE)
        rows[i] -= linear.values[k] * origin[j];
    }
    const states = Uint8Array.from(cutStates([...result.states, ...result.rowStates], sizes));
    return {
      ...result,
      ...blameUser(result, misses, data.rowNames, options.minorFeasibilityTolerance),
      x: x.slice(0, n),
      objective,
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
