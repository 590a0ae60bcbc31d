/** value(x) <= 0. It writes its derivatives by `columns` into `partials`. */
export interface Row {
  readonly columns: readonly number[];
  value(x: Float64Array, partials: Float64Array): number;
}

/** A problem as callbacks with first derivatives, for any solver. */
export interface CallbackProblem {
  readonly start: number[];
  objective(x: Float64Array, gradient: Float64Array): number;
  readonly rows: readonly Row[];
}

/** A chained Rosenbrock function, inside a ball that keeps out its free minimum. */
export function valley(n: number): CallbackProblem {
  const columns = Array.from({ length: n }, (_, j) => j);
  return {
    start: columns.map(() => 0),
    objective(x, gradient) {
      let total = 0;
      gradient[0] = 0;
      for (let j = 0; j + 1 < n; j++) {
        const bend = x[j + 1] - x[j] * x[j];
        total += 100 * bend * bend + (1 - x[j]) * (1 - x[j]);
        gradient[j] += -400 * bend * x[j] - 2 * (1 - x[j]);
        gradient[j + 1] = 200 * bend;
      }
      return total;
    },
    rows: [ball(columns, n / 2)],
  };
}

/** A convex pull towards scattered targets, with each pair of neighbours kept in a disc. */
export function discs(n: number): CallbackProblem {
  const targets = Array.from({ length: n }, (_, j) => 1 + Math.sin(j + 1));
  return {
    start: targets.map(() => 0),
    objective(x, gradient) {
      let total = 0;
      for (let j = 0; j < n; j++) {
        total += Math.cosh(x[j] - targets[j]);
        gradient[j] = Math.sinh(x[j] - targets[j]);
      }
      return total;
    },
    rows: targets.slice(1).map((_, j) => ball([j, j + 1], 1)),
  };
}

function ball(columns: number[], squaredRadius: number): Row {
  return {
    columns,
    value(x, partials) {
      let total = -squaredRadius;
      for (let k = 0; k < columns.length; k++) {
        total += x[columns[k]] * x[columns[k]];
        partials[k] = 2 * x[columns[k]];
      }
      return total;
    },
  };
}
