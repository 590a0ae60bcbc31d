import { Binary, Unary } from '../graph/operators.js';
import { addUp, binary, type Operand, unary } from '../modelling/expression.js';

const times = (a: Operand, b: Operand) => binary(Binary.multiply, a, b);

const extreme = (operator: Binary) => (items: Operand[]) =>
  items.length === 0 ? Number.NaN : items.reduce((a, b) => binary(operator, a, b));

function norm(items: Operand[]): Operand {
  if (items.length === 1) return unary(Unary.abs, items[0]);
  return unary(Unary.sqrt, addUp(items.map((item) => unary(Unary.square, item))));
}

/** Functions of any number of values, which may come from arrays or from a loop. */
export const REDUCTIONS = new Map<string, (items: Operand[]) => Operand>([
  ['sum', addUp],
  ['prod', (items) => items.reduce(times, 1)],
  ['min', extreme(Binary.min)],
  ['max', extreme(Binary.max)],
  ['norm', norm],
  ['hypot', norm],
]);

export function dot(a: readonly Operand[], b: readonly Operand[]): Operand {
  const terms: Operand[] = [];
  for (let k = 0; k < a.length; k++) if (a[k] !== 0 && b[k] !== 0) terms.push(times(a[k], b[k]));
  return addUp(terms);
}

/** x'Qx, with Q folded into one triangle, which halves the terms. */
export function quadraticForm(x: readonly Operand[], q: readonly Operand[][]): Operand {
  const folded = (row: Operand[], i: number) =>
    row.slice(0, i + 1).map((entry, j) => (j < i ? addUp([entry, q[j][i]]) : entry));
  return dot(
    x,
    q.map((row, i) => dot(folded(row, i), x)),
  );
}
