import { createRequire } from 'node:module';
import type { CallbackProblem } from '../problems/callbacks.js';

type Callback = (x: Float64Array, gradient: Float64Array | undefined) => number;

interface Nlopt {
  ready: Promise<unknown>;
  Algorithm: { LD_SLSQP: unknown };
  GC: { flush(): void };
  Optimize: new (
    algorithm: unknown,
    variables: number,
  ) => {
    setMinObjective(objective: Callback, tolerance: number): void;
    addInequalityConstraint(constraint: Callback, tolerance: number): void;
    setMaxtime(seconds: number): void;
    optimize(start: number[]): { x: number[] };
  };
}

const nlopt: Nlopt = createRequire(import.meta.url)('nlopt-js');
await nlopt.ready;

export function solveCallbacks({ start, objective, rows }: CallbackProblem, timeLimit: number) {
  const scratch = new Float64Array(start.length);
  const optimizer = new nlopt.Optimize(nlopt.Algorithm.LD_SLSQP, start.length);
  optimizer.setMaxtime(timeLimit);
  optimizer.setMinObjective((x, gradient) => objective(x, gradient ?? scratch), 1e-6);
  for (const { columns, value } of rows) {
    optimizer.addInequalityConstraint((x, gradient) => {
      const result = value(x, scratch);
      if (!gradient) return result;
      gradient.fill(0);
      for (let k = 0; k < columns.length; k++) gradient[columns[k]] = scratch[k];
      return result;
    }, 1e-6);
  }
  const { x } = optimizer.optimize(start);
  nlopt.GC.flush();
  return Float64Array.from(x);
}
