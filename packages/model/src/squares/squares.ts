import { Residuals } from '@superbasic/fit/internal';
import type { Problem } from '@superbasic/sqp';
import { Expansion } from '../graph/expansion.js';
import { type Graph, NONLINEAR, type Node } from '../graph/graph.js';
import { Unary } from '../graph/operators.js';
import { NodeList } from './node-list.js';

/** An objective that is the sum of weights[i] * bases[i]^2. */
export class Squares {
  private list: NodeList | undefined = undefined;

  constructor(
    readonly graph: Graph,
    readonly n: number,
    readonly bases: readonly Node[],
    private readonly weights: readonly number[],
  ) {}

  get isNonlinear(): boolean {
    return this.bases.some((base) => this.graph.degree[base] === NONLINEAR);
  }

  /** The problem gives the bounds. It may have hidden variables after the user's. */
  residuals(problem: Problem, start: ArrayLike<number>, parameters: readonly number[]): Residuals {
    const { graph, n, bases, weights } = this;
    const own = (bounds: Problem['lower']) =>
      typeof bounds === 'object' ? Array.from(bounds).slice(0, n) : bounds;
    this.list ??= new NodeList(graph, n, bases);
    const [lower, upper] = [own(problem.lower), own(problem.upper)];
    return new Residuals({ ...this.list.functionAt(start, parameters), lower, upper, weights });
  }
}

/** Nothing, if any term is not a square times a positive number. */
export function squaresOf(graph: Graph, n: number, objective: Node): Squares | undefined {
  const expansion = new Expansion(graph, new Uint8Array(graph.size), graph.size + 1000);
  expansion.expand(objective);
  const { count, constant, nodes, scales } = expansion;
  const isSquare = (node: Node, k: number) =>
    graph.operator[node] === Unary.square && scales[k] >= 0 && scales[k] < Infinity;
  if (n === 0 || count === 0 || !(constant >= 0 && constant < Infinity)) return undefined;
  if (!nodes.every(isSquare)) return undefined;
  const bases = nodes.map((node) => graph.first[node]);
  // A residual that no variable moves, as at x = 0 of a * x, has been folded into a constant.
  return constant === 0
    ? new Squares(graph, n, bases, scales)
    : new Squares(graph, n, [...bases, graph.constant(1)], [...scales, constant]);
}
