import { Graph, type Node } from '../graph/graph.js';
import { Binary, Unary } from '../graph/operators.js';

/** A node, and the same function in plain JavaScript. */
export interface Twin {
  readonly node: Node;
  at(x: readonly number[], parameters: readonly number[]): number;
}

export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 0) / 2 ** 32;
  };
}

const ANYWHERE = ['sin', 'cos', 'atan', 'tanh', 'asinh', 'abs', 'floor', 'ceil', 'trunc'] as const;
const NEAR_ZERO = [
  'tan',
  'asin',
  'acos',
  'atanh',
  'exp',
  'sinh',
  'cosh',
  'log1p',
  'expm1',
] as const;
const ABOVE_ONE = ['sqrt', 'log', 'log10', 'acosh'] as const;

/** Expressions that share many nodes, with every operand kept inside its operator's domain. */
export function randomGraph(random: () => number, variables: number, steps: number) {
  const graph = new Graph(4);
  const pick = <Item>(items: readonly Item[]) => items[Math.floor(random() * items.length)];
  const constant = (value: number): Twin => ({ node: graph.constant(value), at: () => value });
  const twin = (node: Node, operands: Twin[], f: (...values: number[]) => number): Twin => {
    let last: readonly number[] | undefined;
    let value = 0;
    const at: Twin['at'] = (x, parameters) => {
      if (x !== last) value = f(...operands.map((operand) => operand.at(x, parameters)));
      last = x;
      return value;
    };
    return { node, at };
  };
  const unary = (name: keyof typeof Unary & keyof Math, a: Twin) =>
    twin(graph.unary(Unary[name], a.node), [a], Math[name]);
  const binary = (operator: Binary, a: Twin, b: Twin, f: (a: number, b: number) => number) =>
    twin(graph.binary(operator, a.node, b.node), [a, b], f);
  const plus = (a: Twin, b: Twin) => binary(Binary.add, a, b, (u, v) => u + v);
  const times = (a: Twin, b: Twin) => binary(Binary.multiply, a, b, (u, v) => u * v);
  const power = (a: Twin, b: Twin) => binary(Binary.power, a, b, Math.pow);
  const sum = (terms: Twin[]) =>
    twin(graph.sum(terms.map(({ node }) => node)), terms, (...values) =>
      values.reduce((total, value) => total + value, 0),
    );

  const pool: Twin[] = [];
  for (let j = 0; j < variables; j++) pool.push({ node: graph.variable(j), at: (x) => x[j] });
  for (const k of [0, 1]) pool.push({ node: graph.parameter(k), at: (_, given) => given[k] });
  const number = () => constant(2 * random() - 1);
  const any = () => (random() < 0.1 ? number() : pick(pool));
  const nearZero = () => times(constant(0.8), unary('sin', any()));
  const aboveOne = () => (random() < 0.2 ? constant(2.5) : plus(constant(2), nearZero()));
  // Away from ties, where there is no derivative.
  const apart = () => plus(any(), number());
  const makers = [
    () => unary(pick(ANYWHERE), apart()),
    () => unary(pick(NEAR_ZERO), nearZero()),
    () => unary(pick(ABOVE_ONE), aboveOne()),
    () => plus(any(), any()),
    () => binary(Binary.subtract, any(), any(), (u, v) => u - v),
    () => times(any(), any()),
    () => times(times(number(), any()), any()),
    () => binary(Binary.divide, any(), aboveOne(), (u, v) => u / v),
    () => power(any(), constant(2)),
    () => power(nearZero(), constant(pick([0, 1, 3, 4, 17]))),
    () => power(aboveOne(), pick([constant(-1), constant(-2), constant(0.5), nearZero()])),
    () => binary(Binary.atan2, any(), aboveOne(), Math.atan2),
    () => binary(Binary.remainder, apart(), aboveOne(), (u, v) => u % v),
    () => binary(Binary.min, apart(), any(), Math.min),
    () => binary(Binary.max, apart(), any(), Math.max),
    () => sum(Array.from({ length: random() * 2 * variables }, () => times(number(), any()))),
    () => {
      const test = binary(Binary.less, apart(), any(), (u, v) => Number(u < v));
      const [a, b] = [any(), any()];
      const node = graph.conditional(test.node, a.node, b.node);
      return twin(node, [test, a, b], (holds, u, v) => (holds ? u : v));
    },
  ];
  for (let step = 0; step < steps; step++) pool.push(pick(makers)());
  const root = () => sum(Array.from({ length: 1 + random() * 5 }, () => pick(pool.slice(-steps))));
  return { graph, root };
}
