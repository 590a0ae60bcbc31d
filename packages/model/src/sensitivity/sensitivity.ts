import { multiply } from '@superbasic/sparse-la';
import { type Problem, type Result, solve } from '@superbasic/sqp';
import type { Graph, Node } from '../graph/graph.js';
import { NONE } from '../graph/split.js';
import { valuesAt } from '../graph/sweep.js';
import { ActiveSet } from './active-set.js';
import { Kkt } from './kkt.js';
import { gradientRate, ratesOf } from './rates.js';

/** How a value at the solution changes with a parameter. */
export interface Sensitivity {
  /** NaN if `side` is `neither`. */
  readonly derivative: number;
  /**
   * Where the derivative holds. It is `above` or `below` the parameter's value if the active set
   * changes on the other side, and `neither` if it changes on both or the value is not unique.
   */
  readonly side: 'both' | 'above' | 'below' | 'neither';
}

/** What the solver was given, hidden variables and rows included, and the graph behind it. */
export interface Source {
  readonly graph: Graph;
  readonly objective: Node;
  readonly rows: readonly Node[];
  /** With second derivatives. */
  problem(): Problem;
}

/** The nodes of the user's variables' and rows' bounds, or `NONE` for numbers and hidden ones. */
export type BoundNodes = (isRow: boolean, index: number) => readonly [Node, Node];

/** The rates of the variables by a parameter, and whether they hold above and below its value. */
interface Response {
  readonly x: Float64Array;
  readonly above: boolean;
  readonly below: boolean;
}

const UNKNOWN: Sensitivity = { derivative: Number.NaN, side: 'neither' };
/** Along a null vector, a value that changes by more than this share of its size is not unique. */
const FLAT = 1e-6;

/** Derivatives of a solution by the implicit function theorem, all from one factor of its KKT matrix. */
export class Sensitivities {
  private readonly solved: Result;
  private readonly active: ActiveSet;
  private readonly kkt: Kkt;
  private readonly nullVector: Float64Array | undefined;
  private readonly values: Float64Array;
  private readonly responses = new Map<number, Response | undefined>();

  constructor(
    private readonly source: Source,
    solved: Result,
    private readonly parameters: readonly number[],
    private readonly boundNodes: BoundNodes,
  ) {
    const problem = source.problem();
    this.solved = new ActiveSet(problem, solved).isComplete() ? solved : settled(problem, solved);
    this.active = new ActiveSet(problem, this.solved);
    this.kkt = new Kkt(problem, this.solved, this.active.members);
    this.nullVector = this.kkt.nullVector();
    this.values = valuesAt(source.graph, this.solved.x, parameters);
  }

  /** Of a node of the user's graph. */
  of(graph: Graph, node: Node, parameter: number): Sensitivity {
    if (!this.responses.has(parameter)) this.responses.set(parameter, this.respond(parameter));
    const response = this.responses.get(parameter);
    if (!response) return UNKNOWN;
    const values = valuesAt(graph, this.solved.x, this.parameters).subarray(0, node + 1);
    const along = (x: Float64Array, rate: number) =>
      ratesOf(graph, values, { x, parameter, rate })[node];
    const drift = this.nullVector ? along(this.nullVector, 0) : 0;
    if (Math.abs(drift) > FLAT * Math.max(1, Math.abs(values[node]))) return UNKNOWN;
    const above = along(response.x, 1);
    const below = -along(
      response.x.map((rate) => -rate),
      -1,
    );
    if (Number.isNaN(above)) return UNKNOWN;
    // The two differ where the node itself is on a kink.
    const isSmooth = Math.abs(above - below) <= 1e-9 * Math.max(1, Math.abs(above));
    if (response.above)
      return { derivative: above + 0, side: response.below && isSmooth ? 'both' : 'above' };
    return response.below ? { derivative: below + 0, side: 'below' } : UNKNOWN;
  }

  private respond(parameter: number): Response | undefined {
    const { active, kkt, solved } = this;
    if (!active.isComplete()) return undefined;
    const n = solved.x.length;
    const { gradient, direct, lower, upper } = this.partialRates(parameter);
    const right = new Float64Array(n + active.members.length);
    right.set(gradient.map((rate) => -rate));
    active.members.forEach((k, order) => {
      right[n + order] = (active.held[k] > 0 ? lower : upper)[k] - direct[k];
    });
    const solution = kkt.solve(right);
    if (!solution) return undefined;
    const x = solution.slice(0, n);
    const values = multiply(kkt.gradients, x).map((rate, k) => rate + direct[k]);
    const multipliers = new Float64Array(values.length);
    active.members.forEach((k, order) => {
      multipliers[k] = -solution[n + order];
    });
    const rates = { values, lower, upper, multipliers };
    const size = Math.abs(this.parameters[parameter]) || 1;
    return { x, above: active.lasts(rates, size), below: active.lasts(rates, -size) };
  }

  /** With x held still: the rates of the Lagrangian's gradient, of the constraints and of their bounds. */
  private partialRates(parameter: number) {
    const { values, solved } = this;
    const { graph, objective, rows } = this.source;
    const n = solved.x.length;
    const rates = ratesOf(graph, values, { x: [], parameter, rate: 1 });
    const weights = new Float64Array(values.length);
    const direct = new Float64Array(n + solved.rows.length);
    if (objective !== NONE) weights[objective] = 1;
    solved.multipliers.forEach((multiplier, i) => {
      weights[rows[i]] -= multiplier;
      direct[n + i] = rates[rows[i]];
    });
    const [lower, upper] = [0, 1].map((end) =>
      direct.map((_, k) => rates[this.boundNodes(k >= n, k < n ? k : k - n)[end]] ?? 0),
    );
    return { gradient: gradientRate(graph, values, rates, weights, n), direct, lower, upper };
  }
}

/** A few steps of the active-set method, which tell the active constraints from the others. */
function settled(problem: Problem, solved: Result): Result {
  const again = solve(problem, {
    warmStart: solved.warmStart,
    method: 'sqp',
    iterationLimit: 20,
    optimalityTolerance: 1e-10,
    feasibilityTolerance: 1e-10,
  });
  return again.status === 'optimal' || again.status === 'inaccurate' ? again : solved;
}
