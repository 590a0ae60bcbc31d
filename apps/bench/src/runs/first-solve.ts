import { valley } from '../problems/callbacks.js';

/** Each imports what it needs, and returns a solve of the same problem that gives x[0]. */
const loaders: Record<string, () => Promise<() => number>> = {
  async sqp() {
    const { solveCallbacks } = await import('./superbasic-solver.js');
    return () => solveCallbacks(valley(2), 10)[0];
  },
  async model() {
    const { Model } = await import('@superbasic/model');
    const text = 'var x; var y; minimize 100 * (y - x^2)^2 + (1 - x)^2; x^2 + y^2 <= 1';
    return () => new Model(text).solve().x[0];
  },
  async 'nlopt-js'() {
    const { solveCallbacks } = await import('./nlopt-solver.js');
    return () => solveCallbacks(valley(2), 10)[0];
  },
};

const began = performance.now();
const solve = await loaders[process.argv[2]]();
const loaded = performance.now();
const answer = solve();

const report = { load: loaded - began, solve: performance.now() - loaded, answer };
export type FirstSolveReport = typeof report;
console.log(JSON.stringify(report));
