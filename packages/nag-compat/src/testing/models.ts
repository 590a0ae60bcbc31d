import type { Model } from './program.js';

export const FREE = [-1e25, 1e25] as const;

/** The problem of NAG's example. */
// biome-ignore format: a line for each array
export const dispatch: Model = {
  x: [0, 0, 0, 0],
  bounds: [[-0.55, 0.55], [-0.55, 0.55], [0, 1200], [0, 1200]],
  rows: [[-894.8, -894.8], [-894.8, -894.8], [-1294.8, -1294.8], [-0.55, 1e25], [-0.55, 1e25], FREE],
  objrow: 6,
  a: [[1, 3, -1], [2, 4, -1], [4, 1, -1], [4, 2, 1], [5, 1, 1], [5, 2, -1], [6, 3, 3], [6, 4, 2]],
  g: [[1, 1], [1, 2], [2, 1], [2, 2], [3, 1], [3, 2], [6, 3], [6, 4]],
  xnames: ['X1', 'X2', 'X3', 'X4'],
  fnames: ['NlnCon 1', 'NlnCon 2', 'NlnCon 3', 'LinCon 1', 'LinCon 2', 'Objectiv'],
  functions([u, v, p, q], f, g) {
    const sin = (angle: number) => 1000 * Math.sin(angle - 0.25);
    const cos = (angle: number) => 1000 * Math.cos(angle - 0.25);
    f.set([sin(-u) + sin(-v), sin(u) + sin(u - v), sin(v - u) + sin(v)]);
    f[5] = 1e-6 * p ** 3 + (2e-6 * q ** 3) / 3;
    g.set([-cos(-u), -cos(-v), cos(u) + cos(u - v), -cos(u - v), -cos(v - u), cos(v - u) + cos(v)]);
    g.set([3e-6 * p * p, 2e-6 * q * q], 6);
  },
};
export const DISPATCH_OPTIMUM = 5126.4981096;

/** x + y on the unit disc: the least is -sqrt 2, and the row's multiplier is -sqrt(1/2). */
// biome-ignore format: a line for each array
export const disc: Model = {
  x: [0.3, 0.1],
  bounds: [FREE, FREE],
  rows: [FREE, [-1e25, 1]],
  objrow: 1,
  a: [[1, 1, 1], [1, 2, 1]],
  g: [[2, 1], [2, 2]],
  functions([x, y], f, g) {
    f[1] = x * x + y * y;
    g.set([2 * x, 2 * y]);
  },
};

/** An objective in one variable, with its derivative. */
export const curve = (
  start: number,
  value: (x: number) => number,
  slope: (x: number) => number,
): Model => ({
  x: [start],
  bounds: [FREE],
  rows: [FREE],
  objrow: 1,
  g: [[1, 1]],
  functions([x], f, g) {
    [f[0], g[0]] = [value(x), slope(x)];
  },
});

function generator(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 16_807) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** A sparse LP that is feasible at x = 1. Its first row is the objective. */
export function linearProgram(m = 30, n = 45): Model {
  const random = generator(12_345);
  const a: [number, number, number][] = [];
  const rows: [number, number][] = [[...FREE]];
  for (let j = 1; j <= n; j++) a.push([1, j, random() - 0.7]);
  for (let i = 2; i <= m + 1; i++) {
    let sum = 0;
    for (let j = 1; j <= n; j++) {
      if (random() > 0.2) continue;
      const value = (random() - 0.3) * 10 ** (2 * random() - 1);
      a.push([i, j, value]);
      sum += value;
    }
    rows.push(
      i % 3 === 0 ? [sum, sum] : i % 3 === 1 ? [-1e25, sum + random()] : [sum - 1, sum + 1],
    );
  }
  return { x: Array(n).fill(0), bounds: Array(n).fill([0, 5]), rows, objrow: 1, a };
}

/** That LP with a quartic objective, and three nonlinear rows of which the first is an equality. */
export function nonlinearProgram(m = 15, n = 30): Model {
  const linear = linearProgram(m, n);
  const g: [number, number][] = linear.x.map((_, j) => [1, j + 1]);
  for (let i = 0; i < 3; i++) g.push([m + 2 + i, 2 * i + 1], [m + 2 + i, 2 * i + 2]);
  return {
    ...linear,
    rows: [...linear.rows, [2, 2], [-1e25, 2.5], [-1e25, 2.5]],
    g,
    functions(x, f, g) {
      f[0] = 0;
      x.forEach((value, j) => {
        const gap = value - 0.5 - (j % 4);
        f[0] += gap ** 4 + gap ** 2;
        g[j] = 4 * gap ** 3 + 2 * gap;
      });
      for (let i = 0; i < 3; i++) {
        f[m + 1 + i] = x[2 * i] ** 2 + x[2 * i + 1] ** 2;
        g.set([2 * x[2 * i], 2 * x[2 * i + 1]], n + 2 * i);
      }
    },
  };
}

/** A model whose USRFUN sets only some entries of G, counted from 0. */
export const withDerivatives = (model: Model, known: readonly number[]): Model => ({
  ...model,
  functions(x, f, g) {
    const all = new Float64Array(g.length);
    const status = model.functions?.(x, f, all);
    for (const k of known) g[k] = all[k];
    return status;
  },
});

/** A model with one entry of G wrong. */
export const withWrongDerivative = (model: Model, k: number): Model => ({
  ...model,
  functions(x, f, g) {
    model.functions?.(x, f, g);
    g[k] = 5 - 3 * g[k];
  },
});

/** Rosenbrock's curved valley, whose least value is 0 at (1, 1). */
// biome-ignore format: a line for each array
export const valley: Model = {
  x: [-1.2, 1],
  bounds: [FREE, FREE],
  rows: [FREE],
  objrow: 1,
  g: [[1, 1], [1, 2]],
  functions([x, y], f, g) {
    f[0] = 100 * (y - x * x) ** 2 + (1 - x) ** 2;
    g.set([-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)]);
  },
};

/** The minimax polynomial for |t - 1/2|, in powers of t: an LP with very ill-conditioned bases. */
export function polynomialFit(degree: number, points = 40): Model {
  const error = degree + 2;
  const a: [number, number, number][] = [[1, error, 1]];
  const rows: [number, number][] = [[...FREE]];
  for (let k = 0; k < points; k++) {
    const t = k / (points - 1);
    for (const sign of [1, -1]) {
      rows.push([sign * Math.abs(t - 0.5), 1e25]);
      for (let j = 0; j <= degree; j++) a.push([rows.length, j + 1, sign * t ** j]);
      a.push([rows.length, error, 1]);
    }
  }
  return { x: Array(error).fill(0), bounds: Array(error).fill(FREE), rows, objrow: 1, a };
}

/** An LP of equalities in such large units that rounding leaves residuals in them. */
export function balancedFlows(): Model {
  const model = linearProgram(15, 45);
  const a = (model.a ?? []).map(([i, j, value]) => [i, j, i === 1 ? value : 1e8 * value] as const);
  return { ...model, a, rows: model.rows.map((row, i) => (i === 0 ? row : [0, 0])) };
}

/** An LP whose entries span `orders` powers of ten, and whose rows all meet at its start, x = 0. */
export function degenerateProgram(orders: number): Model {
  const model = linearProgram();
  const random = generator(777);
  const a = (model.a ?? []).map(
    ([i, j, value]) => [i, j, value * 10 ** (orders * (random() - 0.5))] as const,
  );
  return { ...model, a, rows: model.rows.map((row, i) => (i === 0 ? row : [-1e25, 0])) };
}
