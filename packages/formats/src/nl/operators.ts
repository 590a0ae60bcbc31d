import { Binary, type Graph, type Node, Unary } from '@superbasic/model/internal';

/** In place of an arity: the file gives the number of operands, or of slopes. */
export const LIST = -1;
export const SLOPES = -2;

export interface Operator {
  readonly arity: number;
  /** The operands are the end of `stack`, from `at` on. */
  build(graph: Graph, stack: Node[], at: number): Node;
}

const unary = (operator: Unary): Operator => ({
  arity: 1,
  build: (graph, stack, at) => graph.unary(operator, stack[at]),
});

const composite = (build: (graph: Graph, left: Node, right: Node) => Node): Operator => ({
  arity: 2,
  build: (graph, stack, at) => build(graph, stack[at], stack[at + 1]),
});

const binary = (operator: Binary): Operator => ({
  arity: 2,
  build: (graph, stack, at) => graph.binary(operator, stack[at], stack[at + 1]),
});

const folded = (operator: Binary, empty: number): Operator => ({
  arity: LIST,
  build: (graph, stack, at) =>
    at === stack.length
      ? graph.constant(empty)
      : stack.slice(at).reduce((left, right) => graph.binary(operator, left, right)),
});

/** round(x, places) and trunc(x, places). */
const toPlaces = (operator: Unary) =>
  composite((graph, value, places) => {
    const scale = graph.binary(Binary.power, graph.constant(10), places);
    const whole = graph.unary(operator, graph.binary(Binary.multiply, value, scale));
    return graph.binary(Binary.divide, whole, scale);
  });

const conditional: Operator = {
  arity: 3,
  build: (graph, stack, at) => graph.conditional(stack[at], stack[at + 1], stack[at + 2]),
};

/** max(left - right, 0), which AMPL calls `less`. */
const excess = (graph: Graph, left: Node, right: Node) =>
  graph.binary(Binary.max, graph.binary(Binary.subtract, left, right), graph.constant(0));

/** The operands are slopes and breakpoints in turn, then x. The function is 0 at x = 0. */
function piecewiseLinear(graph: Graph, stack: Node[], at: number): Node {
  const x = stack[stack.length - 1];
  const terms = [graph.binary(Binary.multiply, stack[at], x)];
  for (let k = at + 1; k < stack.length - 1; k += 2) {
    const bend = graph.binary(Binary.subtract, stack[k + 1], stack[k - 1]);
    const atZero = excess(graph, graph.constant(0), stack[k]);
    const hinge = graph.binary(Binary.subtract, excess(graph, x, stack[k]), atZero);
    terms.push(graph.binary(Binary.multiply, bend, hinge));
  }
  return graph.sum(terms);
}

const isNegative = (graph: Graph, x: Node) => graph.binary(Binary.less, x, graph.constant(0));

/** 1 / (1 + exp(-x)), in a form for each sign of x that cannot overflow. */
function logistic(graph: Graph, stack: Node[], at: number): Node {
  const [x, one] = [stack[at], graph.constant(1)];
  const rising = graph.unary(Unary.exp, x);
  const falling = graph.unary(Unary.exp, graph.unary(Unary.negate, x));
  const over = (top: Node, term: Node) =>
    graph.binary(Binary.divide, top, graph.binary(Binary.add, one, term));
  return graph.conditional(isNegative(graph, x), over(rising, rising), over(one, falling));
}

/** sign(x) |x|^y. */
function signedPower(graph: Graph, x: Node, y: Node): Node {
  const size = graph.binary(Binary.power, graph.unary(Unary.abs, x), y);
  return graph.conditional(isNegative(graph, x), graph.unary(Unary.negate, size), size);
}

/** By the opcodes of the format. */
export const OPERATORS: Readonly<Record<number, Operator | undefined>> = {
  0: binary(Binary.add),
  1: binary(Binary.subtract),
  2: binary(Binary.multiply),
  3: binary(Binary.divide),
  4: binary(Binary.remainder),
  5: binary(Binary.power),
  6: composite(excess),
  11: folded(Binary.min, Infinity),
  12: folded(Binary.max, -Infinity),
  13: unary(Unary.floor),
  14: unary(Unary.ceil),
  15: unary(Unary.abs),
  16: unary(Unary.negate),
  20: binary(Binary.or),
  21: binary(Binary.and),
  22: binary(Binary.less),
  23: binary(Binary.lessEqual),
  24: binary(Binary.equal),
  28: binary(Binary.greaterEqual),
  29: binary(Binary.greater),
  30: binary(Binary.notEqual),
  34: unary(Unary.not),
  35: conditional,
  37: unary(Unary.tanh),
  38: unary(Unary.tan),
  39: unary(Unary.sqrt),
  40: unary(Unary.sinh),
  41: unary(Unary.sin),
  42: unary(Unary.log10),
  43: unary(Unary.log),
  44: unary(Unary.exp),
  45: unary(Unary.cosh),
  46: unary(Unary.cos),
  47: unary(Unary.atanh),
  48: binary(Binary.atan2),
  49: unary(Unary.atan),
  50: unary(Unary.asinh),
  51: unary(Unary.asin),
  52: unary(Unary.acosh),
  53: unary(Unary.acos),
  54: { arity: LIST, build: (graph, stack, at) => graph.sum(stack, at) },
  55: composite((graph, left, right) =>
    graph.unary(Unary.trunc, graph.binary(Binary.divide, left, right)),
  ),
  57: toPlaces(Unary.round),
  58: toPlaces(Unary.trunc),
  64: { arity: SLOPES, build: piecewiseLinear },
  70: folded(Binary.and, 1),
  71: folded(Binary.or, 0),
  72: conditional,
  73: composite((graph, left, right) =>
    graph.binary(Binary.equal, graph.unary(Unary.not, left), graph.unary(Unary.not, right)),
  ),
  76: binary(Binary.power),
  77: unary(Unary.square),
  78: binary(Binary.power),
  79: { arity: 1, build: logistic },
  80: composite(signedPower),
};

export const REFUSED_OPERATORS: Readonly<Record<number, string | undefined>> = {
  56: 'precision',
  59: 'count',
  60: 'numberof',
  61: 'numberof',
  62: 'atleast',
  63: 'atmost',
  65: 'symbolic if',
  66: 'exactly',
  67: 'not atleast',
  68: 'not atmost',
  69: 'not exactly',
  74: 'alldiff',
  75: 'not alldiff',
};
