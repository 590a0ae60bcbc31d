import { fromRows, type QpProblem } from '@superbasic/qp';

/** Minimise cost'x + x'Hx / 2 subject to rows x >= rowLower, with equality in the first few. */
export interface DenseQp {
  readonly hessian: number[][];
  readonly cost: number[];
  readonly rows: number[][];
  readonly rowLower: number[];
  readonly equalities: number;
  readonly nonnegative: boolean;
}

const listOf = <T>(length: number, make: (k: number) => T) =>
  Array.from({ length }, (_, k) => make(k));
const dot = (a: number[], b: number[]) => a.reduce((sum, value, k) => sum + value * b[k], 0);

/** Seeded numbers between -1 and 1. */
export function sequence(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 1073741823.5 - 1;
  };
}

function covariance(n: number, next: () => number): number[][] {
  const factors = listOf(n, () => listOf(n, next));
  return listOf(n, (i) => listOf(n, (j) => dot(factors[i], factors[j]) / n + (i === j ? 0.1 : 0)));
}

function withDenseRows(n: number, m: number, equalities: number): DenseQp {
  const next = sequence(n + m);
  const rows = listOf(m, () => listOf(n, next));
  const inside = listOf(n, next);
  return {
    hessian: covariance(n, next),
    cost: listOf(n, next),
    rows,
    rowLower: rows.map((row, i) => dot(row, inside) - (i < equalities ? 0 : 1 + next())),
    equalities,
    nonnegative: false,
  };
}

export const families: Record<string, (n: number) => DenseQp> = {
  'n/2 inequalities': (n) => withDenseRows(n, n / 2, 0),
  '2n inequalities': (n) => withDenseRows(n, 2 * n, 0),
  'n/2 equalities': (n) => withDenseRows(n, n / 2, n / 2),
  'x >= 0': (n) => ({ ...withDenseRows(n, 0, 0), nonnegative: true }),
  portfolio: (n) => {
    const { hessian, cost } = withDenseRows(n, 0, 0);
    return {
      hessian,
      cost: cost.map((value) => value / 100),
      rows: [listOf(n, () => 1)],
      rowLower: [1],
      equalities: 1,
      nonnegative: true,
    };
  },
};

export function asProblem(qp: DenseQp): QpProblem & { rowLower: number[]; rowUpper: number[] } {
  return {
    cost: qp.cost,
    hessian: fromRows(qp.hessian),
    matrix: qp.rows.length > 0 ? fromRows(qp.rows) : undefined,
    lower: qp.nonnegative ? 0 : -Infinity,
    rowLower: qp.rowLower,
    rowUpper: qp.rowLower.map((bound, i) => (i < qp.equalities ? bound : Infinity)),
  };
}
