import { minimize } from '../minimize.js';
import { seededRandom } from '../random.js';

/** Hock and Schittkowski's problem 71, in the sparse form and with second derivatives. */
export function hs71() {
  const pairs = [0, 1, 2, 3].flatMap((i) => [0, 1, 2, 3].filter((j) => j <= i).map((j) => [i, j]));
  return {
    start: [1, 5, 5, 1],
    lower: 1,
    upper: 5,
    rowLower: [25, 40],
    rowUpper: [Infinity, 40],
    evaluate([a, b, c, d], out) {
      out.objective = a * d * (a + b + c) + c;
      out.constraints.set([a * b * c * d, a * a + b * b + c * c + d * d]);
      out.gradient.set([d * (2 * a + b + c), a * d, a * d + 1, a * (a + b + c)]);
      out.jacobian.set([b * c * d, a * c * d, a * b * d, a * b * c, 2 * a, 2 * b, 2 * c, 2 * d]);
    },
    hessian: {
      rows: pairs.map(([i]) => i),
      columns: pairs.map(([, j]) => j),
      evaluate([a, b, c, d], w, [u, v], values) {
        const objective = [2 * d, d, 0, d, 0, 0, 2 * a + b + c, a, a, 0];
        const product = [0, c * d, 0, b * d, a * d, 0, b * c, a * c, a * b, 0];
        pairs.forEach(([i, j], k) => {
          values[k] = w * objective[k] + u * product[k] + (i === j ? 2 * v : 0);
        });
      },
    },
  };
}

export const HS71 = {
  objective: 17.0140173,
  x: [1, 4.7429996, 3.82115, 1.3794083],
  multipliers: [0.5522937, -0.1614686],
};

export const rosenbrock = {
  start: [-1.2, 1],
  objective: ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2,
  gradient: ([x, y]) => [400 * x * (x * x - y) + 2 * (x - 1), 200 * (y - x * x)],
};

/** `minimize` with the problem's gradients, and with differences in their place. */
export const BOTH_WAYS = [
  ['exact derivatives', minimize],
  [
    'differences',
    (problem, options) =>
      minimize(
        {
          ...problem,
          gradient: undefined,
          constraints: problem.constraints?.map((row) => ({ ...row, gradient: undefined })),
        },
        options,
      ),
  ],
];

export function distance(a, b) {
  return Math.max(0, ...Array.from(a, (value, j) => Math.abs(value - b[j])));
}

export function shuffled(length, random) {
  const order = Array.from({ length }, (_, k) => k);
  for (let k = length - 1; k > 0; k--) {
    const other = Math.floor(random() * (k + 1));
    [order[k], order[other]] = [order[other], order[k]];
  }
  return order;
}

export function randomFor(seed) {
  const random = seededRandom(1 + 7919 * seed);
  for (let k = 0; k < 5; k++) random();
  return random;
}

/**
 * A strictly convex problem built to meet the optimality conditions at a chosen point, with rows
 * and bounds active and inactive. The caller sees its rows and columns in a random order, the
 * objective and rows multiplied by up to 10^±`spread`, and the variables by up to 10^±`stretch`.
 */
export function planted(seed, { spread = 0, stretch = 0, order = 0, size = 8 } = {}) {
  const random = randomFor(seed);
  const between = (low, high) => low + (high - low) * random();
  const n = 2 + Math.floor(random() * size);
  const m = 1 + Math.floor(random() * n);
  const star = Array.from({ length: n }, () => between(-2, 2));
  const rows = Array.from({ length: m }, () => {
    const kind = ['equality', 'active', 'active', 'inactive'][Math.floor(4 * random())];
    const columns = shuffled(n, random).slice(0, 3);
    const bend = kind === 'equality' || random() < 0.2 ? 0 : between(0.1, 1);
    const multiplier = kind === 'inactive' ? 0 : -between(0.1, 2);
    return { kind, columns, slopes: columns.map(() => between(-2, 2)), bend, multiplier };
  });
  const held = star.map(() => (random() < 0.2 ? between(0.1, 1) : 0));
  const slope = held.slice();
  for (const row of rows)
    row.columns.forEach((j, k) => {
      slope[j] += row.multiplier * row.slopes[k];
    });
  const start = star.map((value) => value + between(-2, 2));

  const disguise = randomFor(1000 + seed + 17 * order);
  const columnAt = shuffled(n, disguise);
  const rowAt = shuffled(m, disguise);
  const unit = star.map(() => 10 ** (stretch * (2 * disguise() - 1)));
  const weight = rows.map(() => 10 ** (spread * (2 * disguise() - 1)));
  const scale = 10 ** (spread * (2 * disguise() - 1));
  const seen = (values) => {
    const x = [];
    values.forEach((value, j) => {
      x[columnAt[j]] = value * unit[j];
    });
    return x;
  };
  const offsets = (x) => star.map((value, j) => x[columnAt[j]] / unit[j] - value);
  const rowLower = [];
  const rowUpper = [];
  rows.forEach(({ kind }, i) => {
    rowLower[rowAt[i]] = kind === 'equality' ? 0 : -Infinity;
    rowUpper[rowAt[i]] = kind === 'inactive' ? weight[i] : 0;
  });

  const problem = {
    start: seen(start),
    lower: seen(star.map((value, j) => (held[j] ? value : value - 5))),
    rowLower,
    rowUpper,
    jacobian: {
      rows: rows.flatMap(({ columns }, i) => columns.map(() => rowAt[i])),
      columns: rows.flatMap(({ columns }) => columns.map((j) => columnAt[j])),
    },
    evaluate(x, out) {
      const d = offsets(x);
      out.objective = scale * d.reduce((sum, v, j) => sum + slope[j] * v + Math.cosh(v), 0);
      d.forEach((v, j) => {
        out.gradient[columnAt[j]] = (scale * (slope[j] + Math.sinh(v))) / unit[j];
      });
      let entry = 0;
      rows.forEach(({ columns, slopes, bend }, i) => {
        columns.forEach((j, k) => {
          out.constraints[rowAt[i]] += weight[i] * (slopes[k] + bend * d[j]) * d[j];
          out.jacobian[entry++] = (weight[i] * (slopes[k] + 2 * bend * d[j])) / unit[j];
        });
      });
    },
    hessian: {
      rows: columnAt,
      columns: columnAt,
      evaluate(x, objectiveWeight, rowWeights, values) {
        offsets(x).forEach((v, j) => {
          values[j] = objectiveWeight * scale * Math.cosh(v);
        });
        rows.forEach(({ columns, bend }, i) => {
          for (const j of columns) values[j] += 2 * bend * weight[i] * rowWeights[rowAt[i]];
        });
        for (let j = 0; j < n; j++) values[j] /= unit[j] ** 2;
      },
    },
  };
  return {
    problem,
    errorOf: (x) =>
      distance(
        offsets(x),
        star.map(() => 0),
      ),
  };
}

/** The problem with none of its derivatives. */
export function withoutDerivatives(problem) {
  return {
    ...problem,
    hessian: undefined,
    evaluate(x, out) {
      const scratch = { ...out, gradient: out.gradient.slice(), jacobian: out.jacobian.slice() };
      problem.evaluate(x, scratch, false);
      out.objective = scratch.objective;
    },
  };
}
