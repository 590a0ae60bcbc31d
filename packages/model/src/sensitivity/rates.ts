import { JET_LENGTH } from '../graph/calculus.js';
import type { Graph } from '../graph/graph.js';
import { Binary, FIRST_BINARY, PARAMETER, SUM, Unary, VARIABLE } from '../graph/operators.js';
import { jetAt } from '../graph/sweep.js';

/** The rates at which the variables move, and one parameter. */
export interface Motion {
  readonly x: ArrayLike<number>;
  readonly parameter: number;
  readonly rate: number;
}

/** What does not move, or does not count, passes on nothing: not even an undefined slope. */
const times = (a: number, b: number) => (a === 0 || b === 0 ? 0 : a * b);

/** The directional derivative of every node, by a forward sweep. */
export function ratesOf(graph: Graph, values: Float64Array, motion: Motion): Float64Array {
  const { operator, first, second, terms } = graph;
  const rates = new Float64Array(values.length);
  const jet = new Float64Array(JET_LENGTH);
  for (let node = 0; node < values.length; node++) {
    const code = operator[node];
    const a = first[node];
    const b = second[node];
    if (code === VARIABLE) {
      rates[node] = motion.x[a] ?? 0;
    } else if (code === PARAMETER) {
      rates[node] = a === motion.parameter ? motion.rate : 0;
    } else if (code === SUM) {
      for (let k = 0; k < b; k++) rates[node] += rates[terms[a + k]];
    } else if (code === Unary.abs && values[a] === 0) {
      rates[node] = Math.abs(rates[a]);
    } else if ((code === Binary.max || code === Binary.min) && values[a] === values[b]) {
      rates[node] = (code === Binary.max ? Math.max : Math.min)(rates[a], rates[b]);
    } else if (code > SUM) {
      jetAt(graph, node, values, jet);
      rates[node] = times(jet[1], rates[a]) + (code < FIRST_BINARY ? 0 : times(jet[2], rates[b]));
    }
  }
  return rates;
}

/**
 * The rate of the gradient of sum_node weights[node] * node, by a reverse sweep over `rates`.
 * It overwrites the weights.
 */
export function gradientRate(
  graph: Graph,
  values: Float64Array,
  rates: Float64Array,
  weights: Float64Array,
  variables: number,
): Float64Array {
  const { operator, first, second, terms } = graph;
  const weightRates = new Float64Array(values.length);
  const result = new Float64Array(variables);
  const jet = new Float64Array(JET_LENGTH);
  const pass = (from: number, to: number, slope: number, slopeRate: number) => {
    weights[to] += times(weights[from], slope);
    weightRates[to] += times(weightRates[from], slope) + times(weights[from], slopeRate);
  };
  for (let node = values.length - 1; node >= 0; node--) {
    if (weights[node] === 0 && weightRates[node] === 0) continue;
    const code = operator[node];
    const a = first[node];
    const b = second[node];
    if (code === VARIABLE) {
      result[a] += weightRates[node];
    } else if (code === SUM) {
      for (let k = 0; k < b; k++) pass(node, terms[a + k], 1, 0);
    } else if (code >= FIRST_BINARY) {
      jetAt(graph, node, values, jet);
      pass(node, a, jet[1], times(jet[3], rates[a]) + times(jet[4], rates[b]));
      pass(node, b, jet[2], times(jet[4], rates[a]) + times(jet[5], rates[b]));
    } else if (code > SUM) {
      jetAt(graph, node, values, jet);
      pass(node, a, jet[1], times(jet[2], rates[a]));
    }
  }
  return result;
}
