import { createRequire } from 'node:module';
import type { DenseQp } from './random-problems.js';

interface Quadprog {
  solveQP(
    d: number[][],
    b: number[],
    a: number[][],
    bounds: number[],
    equalities: number,
  ): {
    value: number[];
  };
}

const quadprog: Quadprog = createRequire(import.meta.url)('quadprog');

/** By `concat`, which keeps an array of numbers unboxed. */
const oneBased = <T>(list: T[]) => list.slice(0, 1).concat(list);

/** The optimum by quadprog, and its least time. It overwrites its input, which is made untimed. */
export function runQuadprog(qp: DenseQp, budget = 0.5): { objective: number; seconds: number } {
  const bounds = qp.nonnegative
    ? qp.cost.map((_, j) => qp.cost.map((_, k) => Number(j === k)))
    : [];
  const rows = [...qp.rows, ...bounds];
  const deadline = performance.now() + 1000 * budget;
  let objective = NaN;
  let seconds = Infinity;
  do {
    const hessian = oneBased(qp.hessian.map(oneBased));
    const cost = oneBased(qp.cost.map((value) => -value));
    const columns = oneBased(qp.cost.map((_, j) => oneBased(rows.map((row) => row[j]))));
    const lower = oneBased([...qp.rowLower, ...bounds.map(() => 0)]);
    const began = performance.now();
    objective = quadprog.solveQP(hessian, cost, columns, lower, qp.equalities).value[1];
    seconds = Math.min(seconds, (performance.now() - began) / 1000);
  } while (performance.now() < deadline);
  return { objective, seconds };
}
